package io.zhat.table;

import io.zhat.diagnostics.ChainSummariser;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Superchains;
import io.zhat.diagnostics.WeightedSummariser;
import java.util.List;

/** The kept draws of a run, with what they hold and how they depend on each other. */
public record DrawTable(Columns columns, Kind kind, Sheets<?> sheets) {
    /** What a sheet is. */
    public enum Kind {
        /** A Markov chain. */
        CHAINS,
        /** A batch of independent draws. */
        INDEPENDENT,
        /** One of several independent replicates, within which the draws depend on each other. */
        REPLICATES
    }

    public List<Summary> summarise() {
        // The work is sent to executors, and so must capture neither this table nor its sheets.
        Columns names = columns;
        int first = columns.sampler().size();
        if (kind == Kind.CHAINS) {
            int superchains = Superchains.count(
                    sheets.eachSheet((index, sheet) -> sheet.rows()).size());
            int column = columns.sampler().indexOf(ChainSummariser.ACCEPTANCE);
            double[][] acceptance = column < 0 ? new double[0][] : sheets.column(column);
            return sheets.eachColumn(first, columns.width(), () -> {
                ChainSummariser summariser = new ChainSummariser(superchains, () -> acceptance);
                return (each, chains) -> summariser.summarise(names.name(each), chains);
            });
        }
        boolean independent = kind == Kind.INDEPENDENT;
        double[][] logWeights = logWeights();
        return sheets.eachColumn(first, columns.width(), () -> {
            WeightedSummariser summariser = independent
                    ? WeightedSummariser.ofIndependentDraws(logWeights)
                    : WeightedSummariser.ofIndependentReplicates(logWeights);
            return (column, batches) -> summariser.summarise(names.name(column), batches);
        });
    }

    /** Returns the log weights by [sheet][draw], which are zero unless the draws are weighted. */
    public double[][] logWeights() {
        int column = columns.sampler().indexOf(Columns.LOG_WEIGHT);
        return column >= 0
                ? sheets.column(column)
                : sheets.eachSheet((index, sheet) -> sheet.rows()).stream()
                        .map(double[]::new)
                        .toArray(double[][]::new);
    }
}
