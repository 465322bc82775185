package io.zhat.stan.transform;

import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Value;
import java.util.function.Consumer;

/** A matrix whose rows and columns all sum to 0: {@link SumToZero} along one axis and then along the other. */
record SumToZeroMatrix(int rows, int columns) implements Structure {
    @Override
    public int dimension() {
        return rows == 0 || columns == 0 ? -1 : (rows - 1) * (columns - 1);
    }

    @Override
    public Value constrain(Value free, Consumer<Real> logJacobian) {
        Value turned = MatrixValues.mapRows(
                free.view(0, columns - 1, rows - 1),
                rows,
                column -> new SumToZero(rows).constrain(column, logJacobian));
        return MatrixValues.mapRows(
                turned.transposed(), columns, row -> new SumToZero(columns).constrain(row, logJacobian));
    }

    @Override
    public Value free(Value item) {
        Value narrow = MatrixValues.mapRows(item, columns - 1, new SumToZero(columns)::free);
        return MatrixValues.mapRows(narrow.transposed(), rows - 1, new SumToZero(rows)::free);
    }

    @Override
    public void check(String name, Value item) {
        for (int i = 0; i < rows; i++) {
            new SumToZero(columns).check(name + "[" + (i + 1) + "]", item.item(i));
        }
        for (int j = 0; j < columns; j++) {
            new SumToZero(rows).check(name + "[:," + (j + 1) + "]", MatrixValues.column(item, j));
        }
    }
}
