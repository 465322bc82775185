package io.zhat.stan.library.container;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Matrices in compressed rows: the values w, their columns v, and where each row starts, u. Indexes count from 1. */
final class SparseMatrices {
    private static final String PARTS = "int, int, vector, array[] int, array[] int";

    private SparseMatrices() {}

    static void defineIn(FunctionTable table) {
        table.define("vector csr_extract_w(matrix)", call -> values(call.value(0)));
        table.define("array[] int csr_extract_v(matrix)", call -> columns(call.value(0)));
        table.define("array[] int csr_extract_u(matrix)", call -> rowStarts(call.value(0)));
        table.define(
                "tuple(vector, array[] int, array[] int) csr_extract(matrix)",
                call -> Value.tuple(List.of(values(call.value(0)), columns(call.value(0)), rowStarts(call.value(0)))));
        table.define("matrix csr_to_dense_matrix(" + PARTS + ")", call -> {
            CompressedRows rows = new CompressedRows(call);
            Value dense = Value.filled(0, call.integer(0), call.integer(1));
            for (int i = 0; i < dense.rows(); i++) {
                for (int k = 0; k < rows.count(i); k++) {
                    dense.set(i, rows.column(i, k), rows.value(i, k));
                }
            }
            return dense;
        });
        table.define("vector csr_matrix_times_vector(" + PARTS + ", vector)", call -> {
            CompressedRows rows = new CompressedRows(call);
            Value vector = call.value(5);
            MatrixChecks.sameSize("the number of columns", call.integer(1), "the size of the vector", vector.size());
            return Value.vector(
                    call.integer(0),
                    i -> Products.dot(rows.count(i), k -> rows.value(i, k), k -> vector.get(rows.column(i, k))));
        });
    }

    private static Value values(Value matrix) {
        return extract(matrix, matrix::get);
    }

    private static Value columns(Value matrix) {
        return extract(matrix, i -> Real.of(i % matrix.columns() + 1));
    }

    private static Value rowStarts(Value matrix) {
        return Reductions.cumulativeSum(Value.vector(
                matrix.rows() + 1,
                i -> i == 0
                        ? Real.ONE
                        : Real.of((double) nonZero(matrix.item(i - 1)).count())));
    }

    private static IntStream nonZero(Value value) {
        return IntStream.range(0, value.size()).filter(i -> value.get(i).value() != 0);
    }

    private static Value extract(Value matrix, IntFunction<Real> part) {
        return Value.of(nonZero(matrix).mapToObj(part).toArray(Real[]::new));
    }

    /** The first five arguments of a call, checked. */
    private static final class CompressedRows {
        private final Value values;
        private final int[] columns;
        private final int[] starts;

        CompressedRows(Call call) {
            values = call.value(2);
            columns = call.value(3).toInts();
            starts = call.value(4).toInts();
            Checks.nonNegative("the number of rows", call.real(0));
            MatrixChecks.sameSize("the size of u", starts.length, "the rows plus 1", call.integer(0) + 1);
            MatrixChecks.sameSize("the size of v", columns.length, "that of w", values.size());
            for (int i = 0; i < starts.length; i++) {
                MatrixChecks.between("u", i, starts[i], i == 0 ? 1 : starts[i - 1], columns.length + 1);
            }
            MatrixChecks.sameSize(
                    "the last of u", starts[starts.length - 1], "the size of w plus 1", columns.length + 1);
            for (int i = 0; i < columns.length; i++) {
                MatrixChecks.between("v", i, columns[i], 1, call.integer(1));
            }
        }

        int count(int row) {
            return starts[row + 1] - starts[row];
        }

        int column(int row, int entry) {
            return columns[starts[row] - 1 + entry] - 1;
        }

        Real value(int row, int entry) {
            return values.get(starts[row] - 1 + entry);
        }
    }
}
