package io.zhat.summary;

import io.zhat.diagnostics.Summary;
import io.zhat.model.Variable;
import io.zhat.stan.data.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The summary as a statistician reads it in a terminal. */
public final class SummaryTable {
    private static final int ALL_UP_TO = 40;
    private static final int ROWS_OF_MANY = 24;

    private SummaryTable() {}

    private record Column(String title, ToDoubleFunction<Summary> value, ToIntFunction<Summary> decimals) {}

    /**
     * Returns the table's lines. Of many variables it shows the worst few and those that matter most, and says so.
     *
     * @param variables the model's, or none if their roles are not known
     * @param predicting whether the generated quantities matter more than the parameters
     */
    public static String render(List<Summary> summaries, List<Variable> variables, boolean predicting, Labels labels) {
        if (summaries.isEmpty()) {
            return "";
        }
        Map<String, Integer> ranks = new HashMap<>();
        variables.forEach(variable -> ranks.put(variable.name(), rank(variable, predicting)));
        int foremost = Variable.sizeOf(variables.stream()
                .filter(variable -> rank(variable, predicting) == 0)
                .toList());
        // The worst diagnostics may take a third of the rows.
        int rows = summaries.size() <= ALL_UP_TO
                ? ALL_UP_TO
                : foremost <= ALL_UP_TO ? Math.max(ROWS_OF_MANY, foremost * 3 / 2) : ROWS_OF_MANY;
        List<Summary> shown = Arrays.stream(Selection.byRank(summaries, rows, name -> ranks.getOrDefault(name, 0)))
                .mapToObj(summaries::get)
                .toList();
        String rest = shown.size() == summaries.size()
                ? ""
                : shown.size() + " of " + summaries.size() + " variables. `zhat summary --all` or --json gives all.\n";
        return of(shown, labels).render() + rest;
    }

    private static int rank(Variable variable, boolean predicting) {
        if (variable.name().equals("log_lik")) {
            return 3;
        } else if (predicting) {
            return variable.role() == Variable.Role.GENERATED ? 0 : 1;
        }
        return variable.shape().isEmpty()
                ? 0
                : switch (variable.role()) {
                    case PARAMETER -> 0;
                    case TRANSFORMED -> 1;
                    case GENERATED -> 2;
                };
    }

    /** Returns a row for each summary, and the columns that are defined for any of them. */
    public static TextTable of(List<Summary> shown, Labels labels) {
        List<Column> columns = Stream.of(
                        new Column("mean", Summary::mean, SummaryTable::decimalsOfMean),
                        new Column("mcse", Summary::mcseMean, SummaryTable::decimalsOfMean),
                        new Column("sd", Summary::sd, s -> decimalsFor(s.sd())),
                        new Column("5%", Summary::q5, SummaryTable::decimalsOfSpread),
                        new Column("50%", Summary::q50, SummaryTable::decimalsOfSpread),
                        new Column("95%", Summary::q95, SummaryTable::decimalsOfSpread),
                        new Column("rhat", Summary::rhat, s -> 3),
                        new Column("nested_rhat", Summary::nestedRhat, s -> 3),
                        new Column("ess_bulk", Summary::essBulk, s -> 0),
                        new Column("ess_tail", Summary::essTail, s -> 0))
                .filter(column -> shown.stream().anyMatch(s -> !Double.isNaN(column.value.applyAsDouble(s))))
                .toList();
        TextTable table = new TextTable(
                Stream.concat(Stream.of("variable"), columns.stream().map(Column::title))
                        .toList());
        for (Summary summary : shown) {
            List<String> cells = new ArrayList<>(List.of(labels.applyTo(summary.name())));
            columns.forEach(
                    c -> cells.add(TextTable.number(c.value.applyAsDouble(summary), c.decimals.applyAsInt(summary))));
            table.add(cells);
        }
        return table;
    }

    /** About three digits of a spread. The step is not at 1, or standardised variables would fall on both sides of it. */
    private static int decimalsFor(double spread) {
        return TextTable.decimals(1.5 * spread, 3);
    }

    private static int decimalsOfSpread(Summary summary) {
        if (!summary.varies()) {
            return summary.mean() == Math.rint(summary.mean()) ? 0 : TextTable.decimals(Math.abs(summary.mean()), 4);
        }
        // The range of the quantiles is the better scale where a heavy tail inflates the sd.
        double range = summary.q95() - summary.q5();
        return decimalsFor(range > 0 && !(summary.sd() < range) ? range : summary.sd());
    }

    /** A mean shows at least the first digit of its error. */
    private static int decimalsOfMean(Summary summary) {
        return summary.varies() && Double.isFinite(summary.sd())
                ? Math.max(
                        decimalsFor(summary.sd()),
                        summary.mcseMean() > 0 ? TextTable.decimals(summary.mcseMean(), 1) : Integer.MIN_VALUE)
                : summary.varies() ? 0 : decimalsOfSpread(summary);
    }
}
