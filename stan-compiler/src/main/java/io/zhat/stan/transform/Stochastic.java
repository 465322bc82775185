package io.zhat.stan.transform;

import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** A matrix of {@code count} simplexes, which are its columns or its rows. The coordinates form a matrix alike. */
record Stochastic(int count, int size, boolean byColumns) implements Structure {
    @Override
    public int dimension() {
        return size == 0 ? -1 : count * (size - 1);
    }

    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        Value rows = byColumns
                ? free.view(0, count, size - 1)
                : free.view(0, size - 1, count).transposed();
        return turned(MatrixValues.mapRows(rows, size, row -> new Simplex(size).constrain(row, logJacobian)));
    }

    @Override
    public Value free(Value item) {
        Value rows = MatrixValues.mapRows(turned(item), size - 1, new Simplex(size)::free);
        return byColumns ? rows : rows.transposed();
    }

    @Override
    public void check(String name, Value item) {
        Value rows = turned(item);
        for (int i = 0; i < count; i++) {
            MatrixChecks.simplex(name + (byColumns ? "[:," : "[") + (i + 1) + "]", rows.item(i));
        }
    }

    private Value turned(Value matrix) {
        return byColumns ? matrix.transposed() : matrix;
    }
}
