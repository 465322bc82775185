package io.zhat.stan.transform;

import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** A vector whose sum is 0, in Helmert's orthonormal basis. The map is linear, so its Jacobian is left out. */
record SumToZero(int size) implements Structure {
    @Override
    public int dimension() {
        return size - 1;
    }

    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        Value vector = Value.filled(0, size);
        Real later = Real.ZERO;
        for (int k = size - 1; k > 0; k--) {
            Real weight = free.get(k - 1).over(length(k));
            vector.set(k, later.minus(weight.times(k)));
            later = later.plus(weight);
        }
        vector.set(0, later);
        return vector;
    }

    @Override
    public Value free(Value item) {
        Value sums = Reductions.cumulativeSum(item);
        return Value.vector(
                size - 1, i -> sums.get(i).minus(item.get(i + 1).times(i + 1)).over(length(i + 1)));
    }

    @Override
    public void check(String name, Value item) {
        MatrixChecks.near("the sum of " + name, Reductions.sum(item), 0);
    }

    /** The length of the basis vector with k ones and then -k. */
    private static double length(int k) {
        return Math.sqrt(k * (k + 1.0));
    }
}
