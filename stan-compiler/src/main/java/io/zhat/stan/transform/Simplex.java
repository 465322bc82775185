package io.zhat.stan.transform;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** Stick breaking: each coordinate is the logit of a share of what is left, shifted so that 0 gives equal parts. */
record Simplex(int size) implements Structure {
    @Override
    public int dimension() {
        return size - 1;
    }

    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        Real[] parts = new Real[size];
        Real stick = Real.ONE;
        for (int k = 0; k < size - 1; k++) {
            Real logit = free.get(k).minus(PortableMath.log(size - 1 - k));
            parts[k] = stick.times(logit.invLogit());
            stick = stick.times(logit.negate().invLogit());
            // The share z adds log z + log(1 - z) here, and log(1 - z) through the stick at each later break.
            logJacobian.accept(logit.minus(logit.log1pExp().times(size - k)));
        }
        parts[size - 1] = stick;
        Checks.assumeSimplex(parts);
        return Value.of(parts);
    }

    @Override
    public Value free(Value item) {
        Value free = Value.filled(0, size - 1);
        Real rest = item.get(size - 1);
        for (int k = size - 2; k >= 0; k--) {
            free.set(k, item.get(k).over(rest).times(size - 1 - k).log());
            rest = rest.plus(item.get(k));
        }
        return free;
    }

    @Override
    public void check(String name, Value item) {
        MatrixChecks.simplex(name, item);
    }
}
