package io.zhat.evidence;

import io.zhat.importance.LogSpace;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.rows.RowModel;
import io.zhat.simd.PortableMath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Bayes factors and posterior probabilities of models, from independent evidence runs.
 *
 * @param rows one for each run, in the order given
 * @param warnings the reasons to doubt the comparison
 */
public record Comparison(List<Row> rows, List<Warning> warnings) {
    /** The code of a run's note that its log Z was corrected, which the comparison passes on. */
    public static final String PRIOR_CORRECTED = "prior_corrected";

    /**
     * What a comparison needs of a run.
     *
     * @param observations the model's {@code observationsDigest()}
     * @param warnings the run's own
     */
    public record Run(String name, double logZ, double se, Optional<String> observations, List<Warning> warnings) {}

    /**
     * One model's standing. Errors are Monte Carlo standard errors, by the delta method.
     *
     * @param logBayesFactor against the model with the largest Z, so never above 0
     */
    public record Row(
            Run run,
            double logBayesFactor,
            double logBayesFactorSe,
            double priorProbability,
            double probability,
            double probabilitySe) {}

    /**
     * Compares two runs or more.
     *
     * @param priorProbabilities one for each run, on any scale; empty for equal ones
     */
    public static Comparison of(List<Run> runs, List<Double> priorProbabilities) {
        if (runs.size() < 2) {
            throw new BadInputException("a comparison needs at least two runs");
        }
        for (Run run : runs) {
            if (!Double.isFinite(run.logZ())) {
                throw new BadInputException(run.name() + " has no finite estimate of log Z to compare");
            }
        }
        double[] priors = priors(priorProbabilities, runs.size());
        double[] probabilities = LogSpace.shares(IntStream.range(0, priors.length)
                .mapToDouble(i -> runs.get(i).logZ() + PortableMath.log(priors[i]))
                .toArray());
        int best = runs.indexOf(Collections.max(runs, Comparator.comparingDouble(Run::logZ)));
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < priors.length; i++) {
            Run run = runs.get(i);
            // d p_i / d log Z_j is p_i (1 - p_i) for j = i, and otherwise -p_i p_j.
            double others = 0;
            double variance = 0;
            for (int j = 0; j < priors.length; j++) {
                if (j != i) {
                    others += probabilities[j];
                    variance += PortableMath.pow(probabilities[j] * runs.get(j).se(), 2);
                }
            }
            rows.add(new Row(
                    run,
                    run.logZ() - runs.get(best).logZ(),
                    i == best ? 0 : StrictMath.hypot(run.se(), runs.get(best).se()),
                    priors[i],
                    probabilities[i],
                    probabilities[i] * Math.sqrt(variance + PortableMath.pow(others * run.se(), 2))));
        }
        return new Comparison(List.copyOf(rows), doubts(runs));
    }

    private static double[] priors(List<Double> given, int count) {
        if (!given.isEmpty() && given.size() != count) {
            throw new BadInputException("there are " + count + " runs but " + given.size() + " prior probabilities");
        }
        if (given.stream().anyMatch(prior -> !(prior > 0 && Double.isFinite(prior)))) {
            throw new BadInputException("prior probabilities must be positive numbers, not " + given);
        }
        return LogSpace.shares(IntStream.range(0, count)
                .mapToDouble(i -> given.isEmpty() ? 0 : PortableMath.log(given.get(i)))
                .toArray());
    }

    private static List<Warning> doubts(List<Run> runs) {
        List<Warning> doubts = new ArrayList<>();
        for (Run run : runs) {
            run.warnings().stream()
                    .filter(note -> note.code().equals(PRIOR_CORRECTED))
                    .forEach(doubts::add);
            List<String> codes = run.warnings().stream()
                    .filter(Warning::unreliable)
                    .map(Warning::code)
                    .distinct()
                    .toList();
            if (!codes.isEmpty()) {
                doubts.add(new Warning(
                        "unreliable_run",
                        run.name() + " is not reliable (" + String.join(", ", codes)
                                + "), so neither is the comparison. See that run's warnings.",
                        true));
            }
        }
        List<Run> known =
                runs.stream().filter(run -> run.observations().isPresent()).toList();
        known.stream()
                .filter(run ->
                        !run.observations().equals(firstOfKind(run, known).observations()))
                .findFirst()
                .ifPresent(run -> doubts.add(new Warning(
                        "different_observations",
                        firstOfKind(run, known).name() + " and " + run.name()
                                + " observed different values. A Bayes factor compares"
                                + " models of the same observations; if one model transforms them, add the Jacobian.",
                        true)));
        return List.copyOf(doubts);
    }

    /** A digest that was summed over blocks of rows can be compared only with another such. */
    private static Run firstOfKind(Run run, List<Run> known) {
        Predicate<Run> summed = each -> each.observations().orElseThrow().startsWith(RowModel.DIGEST);
        return known.stream()
                .filter(other -> summed.test(other) == summed.test(run))
                .findFirst()
                .orElseThrow();
    }
}
