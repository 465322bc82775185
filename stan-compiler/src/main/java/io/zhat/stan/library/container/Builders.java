package io.zhat.stan.library.container;

import static io.zhat.stan.library.container.Declarations.vectors;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Value;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Functions that make containers from scalars and smaller containers. */
final class Builders {
    private static final Map<String, String> SEQUENCES = new TreeMap<>(Map.of(
            "array", "array[] real", "int_array", "array[] int", "vector", "vector", "row_vector", "row_vector"));

    private Builders() {}

    static void defineIn(FunctionTable table) {
        defineRepeats(table);
        SEQUENCES.forEach((suffix, type) -> {
            table.define(type + " zeros_" + suffix + "(int)", call -> Value.filled(0, call.integer(0)));
            table.define(type + " ones_" + suffix + "(int)", call -> Value.filled(1, call.integer(0)));
            table.define(type + " one_hot_" + suffix + "(int, int)", Builders::oneHot);
            if (!suffix.equals("int_array")) {
                table.define(type + " linspaced_" + suffix + "(int, real, real)", Builders::linspaced);
            }
        });
        table.define("array[] int linspaced_int_array(int, int, int)", Builders::linspacedIntegers);
        table.define("vector uniform_simplex(int)", call -> {
            Checks.positive("the size", call.real(0));
            return Value.filled(1.0 / call.integer(0), call.integer(0));
        });
        table.define("matrix identity_matrix(int)", call -> MatrixValues.identity(call.integer(0)));
        table.define("matrix diag_matrix(vector)", call -> MatrixValues.withDiagonal(call.value(0)));
        table.define("matrix add_diag(matrix, real); " + vectors("matrix add_diag(matrix, $)"), call -> {
            Value sum = call.value(0).copy();
            Value diagonal = MatrixValues.plus(MatrixValues.diagonal(sum), call.value(1));
            for (int i = 0; i < diagonal.size(); i++) {
                sum.set(i, i, diagonal.get(i));
            }
            return sum;
        });
        table.define(
                "matrix symmetrize_from_lower_tri(matrix)",
                call -> MatrixValues.symmetric(MatrixChecks.square("the matrix", call.value(0)), call.value(0)::get));
    }

    private static void defineRepeats(FunctionTable table) {
        table.define(
                "vector rep_vector(real, int); row_vector rep_row_vector(real, int); matrix rep_matrix(real, int, int);"
                        + " matrix rep_matrix(row_vector, int)",
                Builders::repeat);
        table.define("matrix rep_matrix(vector, int)", call -> repeat(call).transposed());
        for (int axes = 1; axes <= 3; axes++) {
            table.define(
                    "rep_array",
                    Signatures.of(
                            "T" + ", int".repeat(axes), types -> types.get(0).array(types.size() - 1)),
                    Builders::repeat);
        }
    }

    private static Value repeat(Call call) {
        return call.value(0)
                .gather(0, IntStream.range(1, call.count()).map(call::integer).toArray(), i -> 0);
    }

    private static Value oneHot(Call call) {
        int size = call.integer(0);
        int hot = call.integer(1);
        Checks.require(hot >= 1 && hot <= size, () -> "the index is " + hot + ", but must be between 1 and " + size);
        return Value.vector(size, i -> Real.of(i + 1 == hot));
    }

    private static Value linspaced(Call call) {
        int last = call.integer(0) - 1;
        Real span = span(call);
        return Value.vector(
                last + 1,
                i -> i == last ? call.real(2) : span.over(last).times(i).plus(call.real(1)));
    }

    /** As in Stan, the steps are equal even if the upper end is then missed, and values repeat if there are too few. */
    private static Value linspacedIntegers(Call call) {
        int size = call.integer(0);
        long span = (long) span(call).value();
        if (size == 1) {
            return Value.vector(1, i -> call.real(2));
        }
        return Value.vector(size, i -> {
            long steps = span + 1 < size ? i / ((size + span) / (span + 1)) : i * (span / (size - 1));
            return call.real(1).plus((double) steps);
        });
    }

    private static Real span(Call call) {
        Checks.finite("the lower end", call.real(1));
        Checks.finite("the upper end", call.real(2));
        Real span = call.real(2).minus(call.real(1));
        Checks.nonNegative("the upper end less the lower end", span);
        return span;
    }
}
