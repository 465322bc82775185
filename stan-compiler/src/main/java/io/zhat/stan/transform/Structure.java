package io.zhat.stan.transform;

import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** The transform of one constrained vector or matrix of a fixed size. */
interface Structure {
    int dimension();

    Value constrain(Value free, Consumer<Real> logJacobian);

    Value free(Value item);

    void check(String name, Value item);
}
