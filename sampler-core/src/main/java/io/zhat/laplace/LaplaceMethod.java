package io.zhat.laplace;

import io.zhat.derivative.Coordinates;
import io.zhat.derivative.Differences;
import io.zhat.importance.Component;
import io.zhat.importance.ImportanceSampler;
import io.zhat.importance.LogSpace;
import io.zhat.importance.LogWeights;
import io.zhat.importance.Mixture;
import io.zhat.importance.WeightSums;
import io.zhat.linalg.Cholesky;
import io.zhat.linalg.Matrices;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.task.CountingDensity;
import io.zhat.task.TaskRunner;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Searches for the mode from several starts, measures the curvature at the best, and checks the result. */
public final class LaplaceMethod {
    /** The Hessian is dense, and factoring it takes the cube of this. */
    public static final int MAX_DIMENSION = 2000;

    private static final int CHECK_BATCHES = 8;
    private static final int CHECK_DRAWS = 2500;

    /** With log Z further off than this, the normal is no fair picture of the density either. */
    private static final double TOLERATED_ERROR = 0.25;

    /** Another mode matters if it holds this share of the mass of the highest. */
    private static final double RIVAL_SHARE = 0.05;

    /** Each other summit that is measured costs a Hessian. */
    private static final int MOST_RIVALS = 4;

    private LaplaceMethod() {}

    /** Refuses a model that is too large, or has no point to start from. */
    public static void check(Model model, List<Map<String, double[]>> inits, long seed) {
        int dimension = model.dimension();
        if (dimension < 1 || dimension > MAX_DIMENSION) {
            throw new BadInputException("the Laplace approximation takes 1 to " + MAX_DIMENSION
                    + " parameters, as its covariance is dense, and this model has " + dimension);
        }
        Chain.checkStart(model, ChainSettings.of(Method.defaultFor(model)).withInits(inits), seed, 0);
    }

    /** {@code inits} are starting values as {@link ChainSettings#withInits} takes them, and may be none. */
    public static Approximation run(TaskRunner runner, List<Map<String, double[]>> inits, long seed) {
        return run(runner, inits, seed, new Checker(runner, CHECK_BATCHES, CHECK_DRAWS));
    }

    /** Weighs draws of the approximation by its runner's model, for which a cheaper one may stand in elsewhere. */
    public record Checker(TaskRunner runner, int batches, int drawsPerBatch) {}

    /** The same with a check of the caller's. */
    public static Approximation run(TaskRunner runner, List<Map<String, double[]>> inits, long seed, Checker checker) {
        check(runner.model(), inits, seed);
        List<Climb> climbs = Climb.all(runner, inits, seed);
        Shaped shaped = runner.run("curvature", 1, (model, index) -> shape(model, climbs))
                .get(0);
        List<Warning> warnings = new ArrayList<>(shaped.warnings());
        Work work = climbs.stream().map(Climb::work).reduce(shaped.work(), Work::plus);
        WeightSums check = WeightSums.NONE;
        Mixture normal = shaped.normal();
        if (normal != null) {
            int draws = checker.drawsPerBatch();
            Checked checked = checker.runner()
                    .reduce(
                            "importance check",
                            checker.batches(),
                            (model, index) -> Checked.of(model, normal, seed, index, draws),
                            Checked::plus);
            check = checked.weights().sums();
            work = work.plus(checked.work());
            warnings.add(verdict(shaped.logZ(), checked.weights()));
        }
        warnings.addAll(runner.model().evidenceWarnings());
        List<String> names = Coordinates.parameterNames(runner.model());
        return new Approximation(
                names, shaped.mode(), shaped.covariance(), shaped.logZ(), check, List.copyOf(warnings), work);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Shaped(
            double[] mode,
            double[][] covariance,
            double logZ,
            @Nullable Mixture normal,
            List<Warning> warnings,
            Work work)
            implements Serializable {}

    private record Checked(LogWeights weights, Work work) implements Serializable {
        static Checked of(Model model, Mixture normal, long seed, int index, int draws) {
            ImportanceSampler sampler = new ImportanceSampler(model, normal);
            return new Checked(sampler.batch(RandomStream.of(seed, "laplace check", index), draws), sampler.work());
        }

        Checked plus(Checked later) {
            return new Checked(weights.plus(later.weights), work.plus(later.work));
        }
    }

    private static Shaped shape(Model model, List<Climb> climbs) {
        Climb best = climbs.get(0);
        CountingDensity with = new CountingDensity(model.newDensity());
        CountingDensity without = new CountingDensity(model.newDensityWithoutJacobian());
        int[] onBound = Faults.onBound(best, with, without);
        boolean inside = onBound.length == 0;
        Peak peak = new Peak(inside ? without : with, model.hasGradient(), inside ? best.summit() : best.inner());
        List<Warning> warnings = new ArrayList<>();
        if (!inside) {
            warnings.add(Faults.bound(model, onBound));
        }
        int size = Coordinates.parameterNames(model).size();
        double[] mode = new double[size];
        Coordinates.parametersOf(model).accept(inside ? peak.point : best.summit(), mode);
        double[][] covariance = new double[size][size];
        Arrays.stream(covariance).forEach(row -> Arrays.fill(row, Double.NaN));
        if (peak.shape != Peak.Shape.SMOOTH) {
            warnings.add(Faults.of(model, peak));
            return new Shaped(
                    mode, covariance, Double.NaN, null, warnings, with.work().plus(without.work()));
        }
        List<Peak> peaks = new ArrayList<>(List.of(peak));
        if (inside) {
            covariance = declaredCovariance(model, peak, size);
            addRivals(model, without, climbs, peaks);
        }
        double[] logZs =
                peaks.stream().mapToDouble(each -> each.logIntegral(with)).toArray();
        double[] shares = LogSpace.shares(logZs);
        IntStream.range(1, shares.length)
                .filter(i -> shares[i] > RIVAL_SHARE * shares[0])
                .findFirst()
                .ifPresent(i -> warnings.add(Faults.rival(model, peaks.get(i))));
        Mixture normals = Mixture.of(
                peaks.stream()
                        .map(each ->
                                Component.normal(each.point, each.precision).orElseThrow())
                        .toList(),
                shares);
        return new Shaped(
                mode, covariance, logZs[0], normals, warnings, with.work().plus(without.work()));
    }

    /** The gradient is zero at the mode, so J (L L')^-1 J' is exactly minus the inverse Hessian on the declared scale. */
    private static double[][] declaredCovariance(Model model, Peak peak, int size) {
        BiConsumer<double[], double[]> parameters = Coordinates.parametersOf(model);
        double[][] columns = new double[peak.point.length][];
        Arrays.setAll(
                columns,
                i -> Differences.slopes(parameters, size, peak.point, i, 1e-5 + 1e-9 * Math.abs(peak.point[i])));
        double[][] jacobian = Matrices.transpose(columns);
        Arrays.stream(jacobian).forEach(Cholesky.of(peak.precision).orElseThrow()::solveLower);
        return Matrices.gram(jacobian);
    }

    private static void addRivals(Model model, Density density, List<Climb> climbs, List<Peak> peaks) {
        int measured = 0;
        for (Climb climb : climbs) {
            if (measured < MOST_RIVALS
                    && Double.isFinite(climb.height())
                    && peaks.stream().noneMatch(peak -> peak.isNear(climb.summit()))) {
                measured++;
                Peak rival = new Peak(density, model.hasGradient(), climb.summit());
                if (rival.shape == Peak.Shape.SMOOTH && peaks.stream().noneMatch(peak -> peak.isNear(rival.point))) {
                    peaks.add(rival);
                }
            }
        }
    }

    private static Warning verdict(double logZ, LogWeights weights) {
        WeightSums sums = weights.sums();
        if (weights.hasHeavyTail() || sums.standardError() > TOLERATED_ERROR) {
            return new Warning(
                    "pareto_k",
                    "Log Z is Laplace's approximation, and importance sampling could not check it: a few draws carry the"
                            + " weight, so the density is far from normal. Use another method for the evidence.",
                    true);
        }
        boolean poor = Math.abs(logZ - sums.logMean()) > TOLERATED_ERROR;
        String message = String.format(
                Locale.ROOT,
                "Log Z = %.4f is Laplace's approximation. Importance sampling from it gives %.4f with a standard error"
                        + " of %.4f, and the stated error covers the difference.%s",
                logZ,
                sums.logMean(),
                sums.standardError(),
                poor ? " The density is far from normal: sample it, and use another method for the evidence." : "");
        return new Warning(poor ? "poor_approximation" : "approximation", message, poor);
    }
}
