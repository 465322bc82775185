package io.zhat.em;

import io.zhat.diagnostics.Samples;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.simd.PortableMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Monte Carlo EM (Wei and Tanner 1990). With a fixed sample size the iterates drift to the maximum and then wander
 * around it. The sample is doubled whenever they have begun to wander, until they stay close enough; the estimate is then
 * the average of the later ones. Its error follows from their autocorrelation, so it allows for a slow EM.
 */
public final class MonteCarloEm {
    private static final int MAX_ITERATIONS = 5000;
    private static final int SHORT_CHAIN = 200;
    private static final int MAX_DRAWS = 1 << 18;

    /** Iterates of about this many independent ones have stopped drifting. */
    private static final double WANDERING = 3;

    /** So many are enough to tell the error of their average. */
    private static final double SETTLED = 30;

    private static final int SHORTEST_STAGE = 64;

    /** One E step with so many draws of each chain, and the M step that follows. */
    @FunctionalInterface
    public interface Step {
        double[] next(double[] parameters, int draws, int iteration);
    }

    private final List<double[]> path = new ArrayList<>();
    private final List<Integer> sizes = new ArrayList<>();
    private List<Series> recent = List.of();
    private boolean converged;

    /** Iterates until the standard error of every parameter is at most {@code tolerance}, or a limit is reached. */
    public MonteCarloEm(Step step, double[] start, int firstDraws, double tolerance) {
        if (!(tolerance > 0) || start.length == 0) {
            throw new BadInputException("EM needs at least one parameter, and a tolerance above zero");
        }
        double[] parameters = start;
        int draws = firstDraws;
        int stageStart = 0;
        while (!converged && path.size() < MAX_ITERATIONS) {
            parameters = checked(step.next(parameters.clone(), draws, path.size()), start.length);
            path.add(parameters);
            sizes.add(draws);
            int length = path.size() - stageStart;
            List<double[]> later = path.subList(stageStart + length / 4, path.size());
            recent = IntStream.range(0, start.length)
                    .mapToObj(j -> Series.of(later, j, tolerance))
                    .toList();
            double effective =
                    recent.stream().mapToDouble(Series::effectiveSize).min().orElseThrow();
            double spread = recent.stream().mapToDouble(Series::sd).max().orElseThrow();
            if (effective >= WANDERING && spread > Math.sqrt(SETTLED) * tolerance) {
                if (draws > MAX_DRAWS / 2) {
                    break;
                }
                draws *= 2;
                stageStart = path.size();
            } else {
                // A look after every iteration would stop just when the error happened to seem small.
                converged = length >= SHORTEST_STAGE && Integer.bitCount(length) == 1 && effective >= SETTLED;
            }
        }
    }

    /**
     * Returns the warnings of an E step that bear on the result. A small sample is as it should be, since the iterates
     * show its error; and the R-hat of a short chain is mostly noise.
     */
    public static List<Warning> doubtsAbout(List<Warning> ofStep, int draws) {
        return ofStep.stream()
                .filter(warning -> !warning.code().equals("low_ess"))
                .map(warning -> warning.code().equals("rhat") && draws < SHORT_CHAIN
                        ? new Warning(warning.code(), warning.message(), false)
                        : warning)
                .toList();
    }

    /** Returns the parameters after each iteration. */
    public List<double[]> path() {
        return path;
    }

    /** Returns the draws of each chain in each iteration. */
    public List<Integer> sizes() {
        return sizes;
    }

    /** Returns what the later iterates say of each parameter. */
    public List<Series> estimates() {
        return recent;
    }

    public List<Warning> warnings() {
        return converged
                ? List.of()
                : List.of(new Warning(
                        "not_converged",
                        "EM had not settled within the tolerance after " + path.size() + " iterations, the last with "
                                + sizes.get(sizes.size() - 1)
                                + " draws of each chain. Allow a larger tolerance, use more"
                                + " chains, or check that the likelihood has a maximum.",
                        true));
    }

    private double[] checked(double[] parameters, int size) {
        if (parameters.length != size || !Arrays.stream(parameters).allMatch(Double::isFinite)) {
            throw new BadInputException("the M step of iteration " + (path.size() + 1) + " gave "
                    + Arrays.toString(parameters) + ", and not " + size + " finite numbers");
        }
        return parameters.clone();
    }

    /** One parameter's iterates, taken as an autoregression of order one, which they are near a fixed point. */
    public record Series(double mean, double sd, double effectiveSize) {
        static Series of(List<double[]> iterates, int parameter, double tolerance) {
            double[] values =
                    iterates.stream().mapToDouble(iterate -> iterate[parameter]).toArray();
            int n = values.length;
            double mean = Samples.mean(values);
            if (n < 4) {
                return new Series(mean, Double.NaN, 0);
            }
            double variance = Samples.variance(values);
            if (variance <= PortableMath.pow(1e-6 * tolerance, 2)) {
                return new Series(mean, Math.sqrt(variance), n);
            }
            double jumps = IntStream.range(1, n)
                            .mapToDouble(t -> PortableMath.pow(values[t] - values[t - 1], 2))
                            .sum()
                    / (n - 1);
            double lagOne = 1 - jumps / (2 * variance);
            // A short series understates its autocorrelation by about 2 r / n.
            double rate = Math.min(1, Math.max(0, lagOne * (1 + 2.0 / n)));
            return new Series(mean, Math.sqrt(variance), n * (1 - rate) / (1 + rate));
        }

        public double standardError() {
            return sd / Math.sqrt(effectiveSize);
        }
    }
}
