package io.zhat.loo;

import io.zhat.diagnostics.LeaveOneOut;
import io.zhat.diagnostics.Pareto;
import io.zhat.diagnostics.Samples;
import io.zhat.draws.ColumnJobs;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsLayout;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.summary.TextTable;
import io.zhat.task.Runner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Leave-one-out cross-validation of one run. The errors of the sums are over the observations, as in R's loo.
 *
 * @param run the run's name, for messages
 * @param variable the pointwise log likelihood
 * @param points one for each of its elements
 */
public record CrossValidation(String run, Variable variable, long draws, List<LeaveOneOut> points) {
    private static final int MOST_NAMED = 5;

    /** A sum over the observations, with its standard error. */
    public record Total(double estimate, double se) {
        static Total of(double[] terms) {
            return new Total(Samples.mean(terms) * terms.length, Math.sqrt(terms.length * Samples.variance(terms)));
        }
    }

    /** Computes each observation's part where the draws are. */
    public static CrossValidation of(String run, Draws draws, String name, Runner runner) {
        DrawsLayout layout = draws.layout();
        Variable variable = layout.variables().stream()
                .filter(candidate -> candidate.name().equals(name) && candidate.size() > 0)
                .findFirst()
                .orElseThrow(() -> new BadInputException(run + " has no draws of " + name
                        + ". Store each observation's log likelihood in generated quantities, as in `" + name
                        + "[n] = normal_lpdf(y[n] | mu, sigma);`, or name another variable with --variable."));
        int first = layout.find(name).orElseThrow();
        int[] columns = IntStream.range(first, first + variable.size()).toArray();
        return new CrossValidation(
                run,
                variable,
                draws.count(),
                ColumnJobs.map(runner, "leave one out", draws, columns, near -> pointwise(run, near)));
    }

    private static ColumnJobs.ColumnFunction<LeaveOneOut> pointwise(String run, Draws draws) {
        double[][] logWeights = draws.logWeights();
        boolean inChains = draws.areRectangular();
        return (column, chains) -> {
            for (int chain = 0; chain < chains.length; chain++) {
                for (int draw = 0; draw < chains[chain].length; draw++) {
                    if (!Double.isFinite(chains[chain][draw]) && logWeights[chain][draw] > Double.NEGATIVE_INFINITY) {
                        throw new BadInputException(run + ": " + draws.layout().columnName(column) + " is "
                                + chains[chain][draw] + " in draw " + (draw + 1) + " of chain " + (chain + 1)
                                + ", but every log likelihood must be finite");
                    }
                }
            }
            return inChains ? LeaveOneOut.ofChains(chains) : LeaveOneOut.ofWeighted(chains, logWeights);
        };
    }

    /** Returns the expected log predictive density of new data like these. */
    public Total elpd() {
        return Total.of(column(LeaveOneOut::elpd));
    }

    /** Returns the effective number of parameters. */
    public Total penalty() {
        return Total.of(column(LeaveOneOut::penalty));
    }

    /** Returns the Monte Carlo error of {@link #elpd}, or NaN where a high k-hat leaves it unknown. */
    public double mcse() {
        return doubtful().isEmpty()
                ? Math.sqrt(Arrays.stream(column(point -> point.mcse() * point.mcse()))
                        .sum())
                : Double.NaN;
    }

    /** Returns this elpd minus that of {@code other}. Paired by observation, it has a smaller error than either. */
    public Total minus(CrossValidation other) {
        if (points.size() != other.points.size()) {
            throw new BadInputException(run + " has " + points.size() + " observations and " + other.run + " has "
                    + other.points.size() + ". Only runs on the same data can be compared.");
        }
        double[] differences = new double[points.size()];
        Arrays.setAll(
                differences, i -> points.get(i).elpd() - other.points.get(i).elpd());
        return Total.of(differences);
    }

    public double[] column(ToDoubleFunction<LeaveOneOut> part) {
        return points.stream().mapToDouble(part).toArray();
    }

    /** Returns the observations whose k-hat is too high, worst first. */
    public List<Integer> doubtful() {
        return IntStream.range(0, points.size())
                .filter(i -> !(points.get(i).khat() <= Pareto.limit(draws)))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -points.get(i).khat()))
                .toList();
    }

    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        List<Integer> doubtful = doubtful();
        if (!doubtful.isEmpty()) {
            String worst = doubtful.stream()
                    .limit(MOST_NAMED)
                    .map(i -> variable.elementName(i) + " ("
                            + TextTable.number(points.get(i).khat(), 2) + ")")
                    .collect(Collectors.joining(", "));
            warnings.add(new Warning(
                    "pareto_k",
                    run + ": k-hat is above " + TextTable.number(Pareto.limit(draws), 2) + " for " + doubtful.size()
                            + " of "
                            + points.size() + " observations, such as " + worst + ". The posterior depends so much on"
                            + " them that elpd is probably too high. Refit without each, or use a more robust model.",
                    true));
        }
        if (points.size() == 1) {
            warnings.add(new Warning(
                    "one_observation",
                    run + ": " + variable.name()
                            + " has one element. It should have one for each observation, not their sum.",
                    true));
        }
        return warnings;
    }
}
