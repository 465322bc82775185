package io.zhat.stan.transform;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.Cholesky;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/**
 * A correlation matrix or its Cholesky factor, by the inverse hyperbolic tangents of the canonical partial correlations
 * (Lewandowski, Kurowicka and Joe 2009). Stan lists them by rows for the factor, and by columns for the matrix.
 */
record Correlation(int size, boolean factorOnly) implements Structure {
    @Override
    public int dimension() {
        return size * (size - 1) / 2;
    }

    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        Value factor = Value.filled(0, size, size);
        for (int i = 0; i < size; i++) {
            Real logRest = Real.ZERO; // of the length that the row still lacks
            for (int j = 0; j < i; j++) {
                Real twice = free.get(coordinate(i, j)).times(2);
                Real logSlope = twice.minus(twice.log1pExp().times(2)).plus(PortableMath.log(4)); // log(1 - tanh^2)
                factor.set(i, j, twice.invLogit().times(2).minus(1).times(logRest.exp()));
                logJacobian.accept(factorOnly ? logSlope.plus(logRest) : logSlope.times(0.5 * (size - j)));
                logRest = logRest.plus(logSlope.times(0.5));
            }
            factor.set(i, i, logRest.exp());
        }
        if (factorOnly) {
            return factor;
        }
        Value product = Products.timesOwnTranspose(factor);
        return MatrixValues.symmetric(size, (i, j) -> i == j ? Real.ONE : product.get(i, j));
    }

    @Override
    public Value free(Value item) {
        Value factor = factorOnly ? item : Cholesky.factor("the correlation matrix", item);
        Value free = Value.filled(0, dimension());
        for (int i = 0; i < size; i++) {
            Real rest = factor.get(i, i).square();
            for (int j = i - 1; j >= 0; j--) {
                rest = rest.plus(factor.get(i, j).square());
                Real partial = factor.get(i, j).over(rest.sqrt());
                free.set(
                        coordinate(i, j), partial.log1p().minus(partial.log1m()).times(0.5));
            }
        }
        return free;
    }

    @Override
    public void check(String name, Value item) {
        if (factorOnly) {
            MatrixChecks.choleskyFactor(name, item);
            for (int i = 0; i < size; i++) {
                new UnitVector(size).check(name + "[" + (i + 1) + "]", item.item(i));
            }
        } else {
            MatrixChecks.unitDiagonal(name, item);
            Cholesky.factor(name, item);
        }
    }

    private int coordinate(int row, int column) {
        return factorOnly ? row * (row - 1) / 2 + column : column * (2 * size - column - 1) / 2 + row - column - 1;
    }
}
