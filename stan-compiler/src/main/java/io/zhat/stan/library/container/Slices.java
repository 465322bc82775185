package io.zhat.stan.library.container;

import static io.zhat.stan.library.container.Declarations.each;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signature;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Functions that cut containers and join them. */
final class Slices {
    private Slices() {}

    static void defineIn(FunctionTable table) {
        table.define("head", sequence("T, int"), call -> items(call.value(0), 1, call.integer(1)));
        table.define(
                "tail",
                sequence("T, int"),
                call -> items(call.value(0), call.value(0).rows() - call.integer(1) + 1, call.integer(1)));
        table.define(
                "segment", sequence("T, int, int"), call -> items(call.value(0), call.integer(1), call.integer(2)));
        table.define("reverse", sequence("T"), call -> {
            Value value = call.value(0);
            return value.gather(1, new int[] {value.rows()}, i -> value.rows() - 1 - i);
        });
        defineBlocks(table);
        defineJoins(table);
    }

    private static void defineBlocks(FunctionTable table) {
        table.define("vector diagonal(matrix)", call -> MatrixValues.diagonal(call.value(0)));
        table.define(
                "row_vector row(matrix, int)", call -> MatrixValues.flat(items(call.value(0), call.integer(1), 1)));
        table.define(
                "vector col(matrix, int)",
                call -> MatrixValues.flat(
                        block(call.value(0), 1, call.integer(1), call.value(0).rows(), 1)));
        table.define(
                "matrix block(matrix, int, int, int, int)",
                call -> block(call.value(0), call.integer(1), call.integer(2), call.integer(3), call.integer(4)));
        table.define(
                "vector sub_col(matrix, int, int, int)",
                call -> MatrixValues.flat(block(call.value(0), call.integer(1), call.integer(2), call.integer(3), 1)));
        table.define(
                "row_vector sub_row(matrix, int, int, int)",
                call -> MatrixValues.flat(block(call.value(0), call.integer(1), call.integer(2), 1, call.integer(3))));
    }

    private static void defineJoins(FunctionTable table) {
        String flat = "$ @($, $); $ @(real, $); $ @($, real)";
        table.define(
                each(flat, "vector").replace("@", "append_row") + "; "
                        + each(flat, "row_vector").replace("@", "append_col"),
                call -> MatrixValues.concatenate(call.value(0), call.value(1)));
        table.define(
                each("matrix append_row($, matrix); matrix append_row($, row_vector)", "matrix", "row_vector"),
                call -> join(MatrixValues.asRows(call.value(0)), MatrixValues.asRows(call.value(1))));
        table.define(each("matrix append_col($, matrix); matrix append_col($, vector)", "matrix", "vector"), call -> {
            Value left = MatrixValues.asColumns(call.value(0));
            Value right = MatrixValues.asColumns(call.value(1));
            MatrixChecks.sameSize("the rows of the first argument", left.rows(), "those of the second", right.rows());
            int split = left.columns();
            return Value.matrix(
                    left.rows(),
                    split + right.columns(),
                    (i, j) -> j < split ? left.get(i, j) : right.get(i, j - split));
        });
        table.define("append_array", Signatures.of("T, T", Slices::commonArray), call -> {
            Type type = Objects.requireNonNull(commonArray(call.types()));
            Value first = call.value(0).promotedTo(type);
            Value second = call.value(1).promotedTo(type);
            return first.rows() == 0 ? second : second.rows() == 0 ? first : join(first, second);
        });
    }

    /** The first argument is an array, a vector or a row vector, and the result has its type. */
    private static Signature sequence(String arguments) {
        return Signatures.of(
                arguments, types -> types.get(0).arrayRank() > 0 || types.get(0).rank() == 1 ? types.get(0) : null);
    }

    private static @Nullable Type commonArray(List<Type> types) {
        return types.get(0).arrayRank() == 0 ? null : types.get(0).commonWith(types.get(1));
    }

    private static Value items(Value value, int first, int count) {
        checkRange("items", first, count, value.rows());
        return value.cut(1, count == 0 ? 0 : first - 1, new int[] {count});
    }

    private static Value block(Value matrix, int row, int column, int rows, int columns) {
        checkRange("rows", row, rows, matrix.rows());
        checkRange("columns", column, columns, matrix.columns());
        return Value.matrix(rows, columns, (i, j) -> matrix.get(row - 1 + i, column - 1 + j));
    }

    private static void checkRange(String what, int first, int count, int size) {
        Checks.require(count >= 0, () -> "the number of " + what + " is " + count + ", but must not be negative");
        long last = (long) first + count - 1;
        Checks.require(
                first >= 1 && last <= size,
                () -> what + " " + first + " to " + last + " are asked for, but the range is 1 to " + size);
    }

    private static Value join(Value first, Value second) {
        int[] shape = first.axes();
        shape[0] = second.rows();
        Checks.require(
                Arrays.equals(shape, second.axes()),
                () -> "the sizes " + Arrays.toString(first.axes()) + " and " + Arrays.toString(second.axes())
                        + " must be equal after the first");
        shape[0] += first.rows();
        return first.hasParts()
                ? Value.ofParts(
                        shape,
                        IntStream.range(0, first.parts().size())
                                .mapToObj(k -> join(first.part(k), second.part(k)))
                                .toList())
                : MatrixValues.concatenate(first, second).view(0, shape);
    }
}
