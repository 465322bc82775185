package io.zhat.stan.transform;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** The direction of a vector. A standard normal term stands in for the Jacobian and keeps the length proper. */
record UnitVector(int size) implements Structure {
    @Override
    public int dimension() {
        return size == 0 ? -1 : size;
    }

    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        Real squaredLength = Reductions.sumOfSquares(free);
        Checks.require(squaredLength.greaterThan(0), () -> "the coordinates of a unit vector must not all be 0");
        logJacobian.accept(squaredLength.times(-0.5));
        return MatrixValues.scaled(free, squaredLength.sqrt().inverse());
    }

    @Override
    public Value free(Value item) {
        return item;
    }

    @Override
    public void check(String name, Value item) {
        MatrixChecks.near("the squared length of " + name, Reductions.sumOfSquares(item), 1);
    }
}
