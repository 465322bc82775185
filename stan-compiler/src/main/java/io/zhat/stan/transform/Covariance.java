package io.zhat.stan.transform;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.Cholesky;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** A symmetric positive definite matrix, by the coordinates of its Cholesky factor. */
record Covariance(int size) implements Structure {
    @Override
    public int dimension() {
        return factor().dimension();
    }

    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        for (int k = 0; k < size; k++) {
            logJacobian.accept(
                    free.get(factor().coordinate(k, k)).times(size - k).plus(PortableMath.log(2)));
        }
        return Products.timesOwnTranspose(factor().constrain(free, logJacobian));
    }

    @Override
    public Value free(Value item) {
        return factor().free(Cholesky.factor("the covariance matrix", item));
    }

    @Override
    public void check(String name, Value item) {
        Cholesky.factor(name, item);
    }

    private CovarianceFactor factor() {
        return new CovarianceFactor(size, size);
    }
}
