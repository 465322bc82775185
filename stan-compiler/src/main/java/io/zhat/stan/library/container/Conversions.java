package io.zhat.stan.library.container;

import static io.zhat.stan.library.container.Declarations.containers;
import static io.zhat.stan.library.container.Declarations.each;
import static io.zhat.stan.library.container.Declarations.matrices;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;

/** The {@code to_} functions. Stan reads and fills a matrix by columns, and an array with its last axis fastest. */
final class Conversions {
    private Conversions() {}

    static void defineIn(FunctionTable table) {
        table.define(containers("vector to_vector($); row_vector to_row_vector($)"), Conversions::elements);
        table.define(matrices("array[] real to_array_1d($)"), Conversions::elements);
        table.define(
                "to_array_1d",
                Signatures.of("any", types -> {
                    Type type = types.get(0);
                    return type.base().rank() == 0 && type.arrayRank() > 0 ? new Type(type.base(), 1) : null;
                }),
                Conversions::elements);
        table.define("array[,] real to_array_2d(matrix)", call -> call.value(0));
        table.define(
                each("matrix to_matrix($)", "matrix", "vector", "row_vector", "array[] row_vector", "array[,] real"),
                call -> Aggregates.asMatrix(call, 0));
        table.define(
                containers("matrix to_matrix($, int, int); matrix to_matrix($, int, int, int)"), Conversions::reshape);
    }

    private static Value elements(Call call) {
        return MatrixValues.flat(
                call.type(0).equals(Type.MATRIX) ? call.value(0).transposed() : call.value(0));
    }

    private static Value reshape(Call call) {
        Value elements = elements(call);
        int rows = call.integer(1);
        int columns = call.integer(2);
        MatrixChecks.sameSize(
                "rows times columns",
                Value.sizeOf(new int[] {rows, columns}),
                "the number of elements",
                elements.size());
        boolean byColumns = call.count() == 3 || call.integer(3) != 0;
        return byColumns ? elements.view(0, columns, rows).transposed() : elements.view(0, rows, columns);
    }
}
