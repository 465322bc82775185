package io.zhat.stan.shard;

import io.zhat.stan.function.Call;
import io.zhat.stan.library.Library;
import io.zhat.stan.library.univariate.Distributions;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The built-in functions that keep rows apart. One that is not known to do so is refused. */
final class RowFunctions {
    /** In a list of the ranks of a row's items: an argument that all rows share, whatever its rank. */
    private static final int SHARED = -1;

    /** Sums over rows, by the rank of what each argument gives to one row. */
    private static final Map<String, List<Integer>> SUMS = Map.ofEntries(
            Map.entry("categorical_lpmf", List.of(0, SHARED)),
            Map.entry("categorical_logit_lpmf", List.of(0, SHARED)),
            Map.entry("ordered_logistic_lpmf", List.of(0, 0, 1)),
            Map.entry("ordered_probit_lpmf", List.of(0, 0, 1)),
            Map.entry("dirichlet_lpdf", List.of(1, 1)),
            Map.entry("multi_normal_lpdf", List.of(1, 1, SHARED)),
            Map.entry("multi_normal_cholesky_lpdf", List.of(1, 1, SHARED)),
            Map.entry("multi_normal_prec_lpdf", List.of(1, 1, SHARED)),
            Map.entry("multi_student_t_lpdf", List.of(1, SHARED, 1, SHARED)),
            Map.entry("multi_student_t_cholesky_lpdf", List.of(1, SHARED, 1, SHARED)),
            Map.entry("normal_id_glm_lpdf", List.of(0, 1, 0, SHARED, 0)),
            Map.entry("bernoulli_logit_glm_lpmf", List.of(0, 1, 0, SHARED)),
            Map.entry("binomial_logit_glm_lpmf", List.of(0, 0, 1, 0, SHARED)),
            Map.entry("poisson_log_glm_lpmf", List.of(0, 1, 0, SHARED)),
            Map.entry("neg_binomial_2_log_glm_lpmf", List.of(0, 1, 0, SHARED, 0)),
            Map.entry("ordered_logistic_glm_lpmf", List.of(0, 1, SHARED, SHARED)),
            Map.entry("categorical_logit_glm_lpmf", List.of(0, 1, SHARED, SHARED)));

    private static final Pattern LOG_PROBABILITY = Pattern.compile("(\\w+)_(lpdf|lpmf|lcdf|lccdf)");
    private static final Pattern FILLED = Pattern.compile("(zeros|ones)_(array|int_array|vector|row_vector)");

    private RowFunctions() {}

    /** Returns whether the call gives a column, each item of which is what the call gives for that row alone. */
    static boolean mapsRows(String name, List<Part> arguments, Type result) {
        Part first = arguments.get(0);
        Part last = arguments.get(arguments.size() - 1);
        boolean columns = arguments.stream().allMatch(Part::isColumn);
        boolean down = first.isColumn() && !first.type().equals(Type.ROW_VECTOR);
        boolean withScalar = first.type().isScalar() || last.type().isScalar();
        return switch (name) {
            case "operator*", "multiply" -> withScalar || (down && last.isPlain());
            case "operator/", "divide" -> last.type().isScalar();
            case "transpose", "to_vector", "to_row_vector", "to_array_1d" ->
                first.type().rank() == 1;
            case "to_matrix", "to_array_2d" -> down && arguments.size() == 1;
            case "col", "rep_matrix", "diag_post_multiply" -> down && last.isPlain() && !last.isAt(Part.Position.LAST);
            case "rows_dot_product", "rows_dot_self", "append_col" -> down && columns;
            case "diag_pre_multiply" -> columns;
            default -> isElementwise(name, arguments, result);
        };
    }

    /** Returns whether the call gives the sum of what it gives for each row alone. */
    static boolean sumsRows(String name, List<Part> arguments, Type result) {
        if (Set.of("sum", "dot_self", "dot_product", "squared_distance", "operator*", "multiply")
                .contains(name)) {
            return result.isScalar() && arguments.stream().allMatch(Part::isColumn);
        }
        Matcher matcher = LOG_PROBABILITY.matcher(name);
        List<Integer> ranks =
                matcher.matches() && Distributions.named(matcher.group(1)).isPresent()
                        ? Collections.nCopies(arguments.size(), 0)
                        : SUMS.getOrDefault(name, List.of());
        return ranks.size() == arguments.size()
                && IntStream.range(0, ranks.size()).allMatch(i -> fits(arguments.get(i), ranks.get(i)));
    }

    /** Returns the position of the argument that gives the size of the result's first axis, or else -1. */
    static int sizeArgument(String name, List<Part> arguments) {
        if (FILLED.matcher(name).matches()) {
            return 0;
        }
        boolean repeats = Set.of("rep_vector", "rep_row_vector", "rep_array").contains(name)
                || (name.equals("rep_matrix") && !arguments.get(0).type().equals(Type.VECTOR));
        return repeats ? 1 : -1;
    }

    /** Returns whether the call gives the size of a column's first axis. */
    static boolean countsRows(String name, Type column) {
        return switch (name) {
            case "size" -> column.arrayRank() > 0 || column.rank() == 1;
            case "num_elements" -> column.rank() == 1;
            case "rows" -> !column.equals(Type.ROW_VECTOR);
            case "cols" -> column.equals(Type.ROW_VECTOR);
            default -> false;
        };
    }

    /** Returns how a call shows its number of categories, if its first argument is a category. */
    static Optional<ToIntFunction<Call>> categories(String name) {
        return Optional.ofNullable(
                switch (name) {
                    case "categorical_lpmf", "categorical_logit_lpmf" ->
                        call -> call.value(1).size();
                    case "categorical_logit_glm_lpmf" -> call -> call.value(2).size();
                    case "ordered_logistic_lpmf", "ordered_probit_lpmf", "ordered_logistic_glm_lpmf" ->
                        call -> {
                            Value cuts = call.value(call.count() - 1);
                            return cuts.extent(cuts.rank() - 1) + 1;
                        };
                    default -> null;
                });
    }

    private static boolean fits(Part argument, int itemRank) {
        int rank = argument.type().rank();
        return argument.isColumn()
                ? itemRank != SHARED && rank == itemRank + 1
                : argument.isPlain() && (itemRank == SHARED || rank == itemRank);
    }

    /** A function of scalars that also takes containers, and gives one of their rank, works element by element. */
    private static boolean isElementwise(String name, List<Part> arguments, Type result) {
        List<Type> scalars = arguments.stream()
                .map(argument -> argument.type().base() == Type.Base.INT ? Type.INT : Type.REAL)
                .toList();
        return result.rank() > 0
                && arguments.stream()
                        .allMatch(argument -> argument.type().rank() == (argument.isColumn() ? result.rank() : 0))
                && Library.table()
                        .resolve(name, scalars)
                        .filter(scalar -> scalar.match().result().isScalar())
                        .isPresent();
    }
}
