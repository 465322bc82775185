package io.zhat.stan.transform;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** An increasing vector, by the logarithms of its steps. */
record Ordered(int dimension, boolean positive) implements Structure {
    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        Value steps = free.copy();
        for (int i = positive ? 0 : 1; i < dimension; i++) {
            logJacobian.accept(free.get(i));
            steps.set(i, free.get(i).exp());
        }
        Value vector = Reductions.cumulativeSum(steps);
        MatrixChecks.assumeIncreasing(vector);
        return vector;
    }

    @Override
    public Value free(Value item) {
        return Value.vector(
                dimension,
                i -> i > 0
                        ? item.get(i).minus(item.get(i - 1)).log()
                        : positive ? item.get(0).log() : item.get(0));
    }

    @Override
    public void check(String name, Value item) {
        if (positive && dimension > 0) {
            Checks.nonNegative(name + "[1]", item.get(0));
        }
        MatrixChecks.increasing(name, item);
    }
}
