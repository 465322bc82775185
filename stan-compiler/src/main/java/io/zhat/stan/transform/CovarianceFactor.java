package io.zhat.stan.transform;

import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** A lower triangular matrix by rows, with the logarithms of its diagonal. It may have more rows than columns. */
record CovarianceFactor(int rows, int columns) implements Structure {
    @Override
    public int dimension() {
        return rows < columns ? -1 : coordinate(rows, 0);
    }

    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        Value factor = Value.matrix(rows, columns, (i, j) -> j < i ? free.get(coordinate(i, j)) : Real.ZERO);
        for (int i = 0; i < columns; i++) {
            logJacobian.accept(free.get(coordinate(i, i)));
            factor.set(i, i, free.get(coordinate(i, i)).exp());
        }
        return factor;
    }

    @Override
    public Value free(Value item) {
        Value free = Value.filled(0, dimension());
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j <= i && j < columns; j++) {
                free.set(coordinate(i, j), i == j ? item.get(i, j).log() : item.get(i, j));
            }
        }
        return free;
    }

    @Override
    public void check(String name, Value item) {
        MatrixChecks.choleskyFactor(name, item);
    }

    int coordinate(int row, int column) {
        int triangle = Math.min(row, columns);
        return triangle * (triangle + 1) / 2 + (row - triangle) * columns + column;
    }
}
