package io.zhat.summary;

import io.zhat.diagnostics.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The summary as a statistician reads it in a terminal. */
public final class SummaryTable {
    private static final int ALL_UP_TO = 40;
    private static final int ROWS_OF_MANY = 24;

    private SummaryTable() {}

    private record Column(String title, ToDoubleFunction<Summary> value, ToIntFunction<Summary> decimals) {}

    /** Returns the table's lines. Of many variables it shows the worst few and the first of each, and says so. */
    public static String render(List<Summary> summaries) {
        return render(summaries, summaries.size() <= ALL_UP_TO ? ALL_UP_TO : ROWS_OF_MANY);
    }

    /** Returns a table of at most {@code rows} variables. */
    public static String render(List<Summary> summaries, int rows) {
        if (summaries.isEmpty()) {
            return "";
        }
        List<Summary> shown = Arrays.stream(Selection.of(summaries, rows))
                .mapToObj(summaries::get)
                .toList();
        String rest = shown.size() == summaries.size()
                ? ""
                : shown.size() + " of " + summaries.size()
                        + " variables: those with the worst diagnostics, and the first of each. --json gives all.\n";
        return of(shown).render() + rest;
    }

    /** Returns a row for each summary, and the columns that are defined for any of them. */
    public static TextTable of(List<Summary> shown) {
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
            List<String> cells = new ArrayList<>(List.of(summary.name()));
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
