package io.zhat.chains;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.ChainSummariser;
import io.zhat.diagnostics.Modes;
import io.zhat.diagnostics.Summary;
import io.zhat.diagnostics.Superchains;
import io.zhat.draws.ColumnJobs;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.run.Session;
import io.zhat.search.Relabelling;
import io.zhat.search.SymmetryFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds out why chains disagree: only in the labels of a mixture's components, or because they sit in different modes. */
final class ModeDiagnosis {
    /** So many draws, from all over the chains, are the points at which the density is tested for a symmetry. */
    private static final int TEST_DRAWS = 12;
    /** One task holds all the parameters' draws, and these take 128 MB. */
    private static final long MOST_VALUES = 1 << 24;

    private ModeDiagnosis() {}

    /** Returns the warnings, after those on the cause if the chains disagree and it can be told. */
    static List<Warning> explained(
            List<Warning> warnings, Draws draws, List<ChainHealth> chains, ChainPlan plan, Session session) {
        List<Variable> parameters = Variable.parametersOf(plan.kept().all());
        int width = Variable.sizeOf(parameters);
        DrawsLayout layout = draws.layout();
        boolean stored =
                layout.variables().stream().limit(parameters.size()).toList().equals(parameters);
        if (!Modes.disagree(warnings) || chains.size() < 2 || !stored || width * draws.count() > MOST_VALUES) {
            return warnings;
        }
        int from = layout.sampler().size();
        double[][] tests = ColumnJobs.once(
                session.runner(),
                "pick draws",
                draws,
                from,
                from + width,
                near -> pick(near.columns(from, from + width)));
        Relabelling symmetry = session.tasks()
                .reduce(
                        "look for a symmetry",
                        1,
                        (model, index) -> SymmetryFinder.among(model, tests),
                        (first, second) -> first);
        ArrayList<Warning> causes =
                ColumnJobs.once(session.runner(), "compare the chains", draws, from, from + width, near -> {
                    double[][][] columns = near.columns(from, from + width);
                    sortLabels(columns, symmetry, parameters);
                    return new ArrayList<>(judge(columns, near, symmetry, chains));
                });
        return Stream.concat(causes.stream(), warnings.stream()).toList();
    }

    /** Takes the chains in turn, and each time a later draw. */
    private static double[][] pick(double[][][] columns) {
        return IntStream.range(0, TEST_DRAWS)
                .mapToObj(k -> Arrays.stream(columns)
                        .mapToDouble(column -> column[k % column.length][k * (column[0].length / TEST_DRAWS)])
                        .toArray())
                .toArray(double[][]::new);
    }

    private static void sortLabels(double[][][] columns, Relabelling symmetry, List<Variable> parameters) {
        double[] values = new double[columns.length];
        for (int chain = 0; chain < columns[0].length; chain++) {
            for (int draw = 0; draw < columns[0][chain].length; draw++) {
                for (int i = 0; i < values.length; i++) {
                    values[i] = columns[i][chain][draw];
                }
                symmetry.sort(parameters, values);
                for (int i = 0; i < values.length; i++) {
                    columns[i][chain][draw] = values[i];
                }
            }
        }
    }

    private static List<Warning> judge(
            double[][][] sorted, Draws draws, Relabelling symmetry, List<ChainHealth> chains) {
        ChainSummariser summariser = new ChainSummariser(Superchains.count(chains.size()), () -> new double[0][]);
        DrawsLayout layout = draws.layout();
        List<Summary> summaries = IntStream.range(0, sorted.length)
                .mapToObj(i ->
                        summariser.summarise(layout.columnName(layout.sampler().size() + i), sorted[i]))
                .toList();
        return new Modes(summaries, sorted, symmetry.names(), symmetry.labels()).warnings(chains);
    }
}
