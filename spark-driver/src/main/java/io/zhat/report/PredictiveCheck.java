package io.zhat.report;

import io.zhat.diagnostics.Samples;
import io.zhat.draws.ColumnJobs;
import io.zhat.draws.Draws;
import io.zhat.folder.RunRecord;
import io.zhat.folder.StoredRun;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.stan.data.DataSet;
import io.zhat.task.Runner;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The observations beside replicates of them from the model (Gelman, Meng and Stern 1996). Arrays are {@link Floats}, and
 * those of the data's scale count from {@code origin}.
 *
 * @param shown the number of observations that it rests on, which are evenly spaced among the {@code size} of them
 * @param observed the percentiles of the observations
 * @param replicates those of some replicates
 */
record PredictiveCheck(
        String data,
        String replicate,
        int size,
        int shown,
        double origin,
        String observed,
        List<String> replicates,
        List<Statistic> statistics) {
    /** The names by which programs mark a replicate of {@code y}: {@code y_rep}, {@code yrep} and the like. */
    private static final Pattern REPLICATE = Pattern.compile("(\\w+?)(?:_?rep|_ppc|_sim)");

    /** They give a tail probability of 5% to within 1.5%. */
    private static final int REPLICATES = 200;

    /** More curves than this merge into one band. */
    private static final int CURVES = 30;

    private static final int MOST_CHECKS = 4;
    private static final int MOST_OBSERVATIONS = 5000;

    /** A summary of the observations, its spread over the replicates, and the share of those that are at least as large. */
    record Statistic(String name, double observed, Histogram replicated, double atLeast) {}

    /** Returns a check for each generated quantity that is named as a replicate of some data of its size. */
    static List<PredictiveCheck> of(StoredRun run, Runner runner) {
        Map<Variable, String> candidates = new LinkedHashMap<>();
        for (Variable variable : run.draws().layout().variables()) {
            Matcher name = REPLICATE.matcher(variable.name());
            if (variable.role() == Variable.Role.GENERATED && variable.size() > 1 && name.matches()) {
                candidates.put(variable, name.group(1));
            }
        }
        DataSet data = candidates.isEmpty() ? DataSet.EMPTY : dataOf(run);
        return candidates.entrySet().stream()
                .flatMap(entry -> data
                        .numbers(entry.getValue())
                        .filter(values -> values.length == entry.getKey().size())
                        .map(values -> of(entry.getValue(), values, entry.getKey(), run.draws(), runner))
                        .stream())
                .limit(MOST_CHECKS)
                .toList();
    }

    /** The folder's copies may have been deleted, which is no reason to withhold the rest of the page. */
    private static DataSet dataOf(StoredRun run) {
        RunRecord record = run.folder().record();
        try {
            return record.source().isStan()
                    ? record.source().storedData(run.folder().inputs(record))
                    : DataSet.EMPTY;
        } catch (BadInputException unreadable) {
            return DataSet.EMPTY;
        }
    }

    private static PredictiveCheck of(String name, double[] all, Variable variable, Draws draws, Runner runner) {
        int shown = Math.min(all.length, MOST_OBSERVATIONS);
        int[] elements = IntStream.range(0, shown)
                .map(i -> (int) ((long) i * all.length / shown))
                .toArray();
        int first = draws.layout().find(variable.name()).orElseThrow();
        List<double[]> columns = ColumnJobs.map(
                runner,
                "pick replicates",
                draws,
                Arrays.stream(elements).map(i -> first + i).toArray(),
                near -> {
                    Picks picks = new Picks(near, REPLICATES);
                    int plain = picks.describe().count() - picks.describe().divergent();
                    return (column, chains) -> Arrays.copyOf(picks.from(chains), plain);
                });
        double[] observed =
                Arrays.stream(elements).mapToDouble(i -> all[i]).sorted().toArray();
        List<double[]> replicates = IntStream.range(0, columns.get(0).length)
                .mapToObj(draw -> columns.stream()
                        .mapToDouble(column -> column[draw])
                        .sorted()
                        .toArray())
                .toList();
        double origin = Double.isFinite(observed[shown / 2]) ? observed[shown / 2] : 0;
        int curves = Math.min(CURVES, replicates.size());
        return new PredictiveCheck(
                name,
                variable.name(),
                all.length,
                shown,
                origin,
                percentiles(observed, origin),
                IntStream.range(0, curves)
                        .mapToObj(i -> percentiles(replicates.get(i * replicates.size() / curves), origin))
                        .toList(),
                List.of(
                        statistic("mean", Samples::mean, observed, replicates),
                        statistic("sd", values -> Math.sqrt(Samples.variance(values)), observed, replicates),
                        statistic("minimum", values -> values[0], observed, replicates),
                        statistic("maximum", values -> values[values.length - 1], observed, replicates)));
    }

    private static String percentiles(double[] sorted, double origin) {
        return Floats.encode(
                IntStream.range(0, 100)
                        .mapToDouble(i -> sorted[(int) ((i + 0.5) / 100 * sorted.length)])
                        .toArray(),
                origin);
    }

    private static Statistic statistic(
            String name, ToDoubleFunction<double[]> ofSorted, double[] observed, List<double[]> replicates) {
        double value = ofSorted.applyAsDouble(observed);
        double[] values = replicates.stream().mapToDouble(ofSorted).toArray();
        return new Statistic(
                name,
                value,
                Histogram.of(values),
                (double) Arrays.stream(values).filter(x -> x >= value).count() / values.length);
    }
}
