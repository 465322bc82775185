package io.zhat.evidence;

import io.zhat.derivative.Coordinates;
import io.zhat.importance.Mixture;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.importance.ReferenceSampler;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.optimize.Lbfgs;
import io.zhat.pilot.PilotJobs;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import io.zhat.state.Codec;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Looks for ways in which the integral may diverge. On a ray, the mass about distance t goes as the density times
 * t^n, with n = 1 along a ridge and the dimension in open space; in a finite integral that must die away.
 */
final class Integrability {

    /** A model with more axes has so many of them tried, at random. */
    private static final int MAX_AXES = 256;

    /** A tail that is too heavy in open space is so in most directions, and a few show it. */
    private static final int RANDOM_RAYS = 4;

    /** Powers of 8: the last is 7e10, where a double still resolves the base point. */
    private static final int DISTANCES = 12;

    /** A level ridge is quadratic across, and L-BFGS reaches it in far fewer steps. */
    private static final int OPTIMISER_STEPS = 300;

    /** One start may end near the origin by chance. */
    private static final int RIDGE_TRIES = 4;

    /** Optima this close in log density, though far apart, are on one level ridge. */
    private static final double LEVEL = 1e-4;

    /** No quantity of a sound model has its mass beyond 1e100 or below 1e-100. */
    private static final double EXTREME_POWER = 100;

    /** Fifty draws that span more powers of ten are spread flat on the log scale, unless a proper prior says so. */
    private static final double VAST_POWERS = 11;

    /** A log mass that falls by less over a step of the ray does not fall. */
    private static final double FLAT = 0.01;

    /** A fall this large in one step is a tail that has ended. */
    private static final double COLLAPSE = 200;

    private final Density density;
    private final ReferenceSampler map;
    private final double[] base;
    private final double[] noise;
    private final double[] point;

    private Integrability(Model model, Reference fit, RandomStream random) {
        density = model.newDensity();
        map = fit.withFactors(b -> Mixture.of(fit.factors().get(b).heaviest())).newFittedSampler();
        noise = DoubleStream.generate(() -> 0.1 * random.nextNormal())
                .limit(model.dimension())
                .toArray();
        base = new double[noise.length];
        point = new double[noise.length];
        map.colour(noise, base);
    }

    /** Returns the direction in words, if a ray from the middle of the heaviest component diverges. */
    static Optional<String> alongRay(PilotJobs jobs, Reference fit) {
        return describe(
                jobs,
                jobs.run(
                        "tails",
                        1,
                        Codec.INTEGER,
                        (model, index, random) -> new Integrability(model, fit, random).findRay(random)));
    }

    /** Parameters that the density does not tell apart leave a level ridge, which optimisers meet however far out they start. */
    static Optional<String> alongRidge(PilotJobs jobs) {
        Model whole = jobs.model();
        if (!whole.hasGradient() || Prior.isCompleteIn(whole)) {
            return Optional.empty();
        }
        return describe(jobs, jobs.run("ridges", RIDGE_TRIES, Codec.INTEGER, (model, index, random) -> {
            Density density = model.newDensity();
            double[] direction = DoubleStream.generate(random::nextNormal)
                    .limit(model.dimension())
                    .toArray();
            Lbfgs near = optimised(density, direction, 1);
            Lbfgs far = near;
            for (double distance : new double[] {1e3, 1e6}) {
                far = optimised(density, direction, distance);
                if (!(Math.abs(far.logDensity() - near.logDensity()) < LEVEL
                        && MathArrays.distance(far.point(), near.point()) > 0.02 * distance)) {
                    return Optional.empty();
                }
            }
            return farthestCoordinate(near.point(), far.point());
        }));
    }

    /** On a log scale, an integral that diverges is cut off by rounding, and then looks finite but for where its mass lies. */
    static Optional<String> toOverflow(Model model, Population population) {
        List<String> names = Coordinates.parameterNames(model);
        BiConsumer<double[], double[]> parameters = Coordinates.parametersOf(model);
        List<double[]> points = population.resampled(50);
        double[][] values = new double[points.size()][names.size()];
        IntStream.range(0, values.length).forEach(i -> parameters.accept(points.get(i), values[i]));
        boolean proper = Prior.isCompleteIn(model);
        return IntStream.range(0, names.size())
                .filter(j -> {
                    DoubleSummaryStatistics powers = Arrays.stream(values)
                            .filter(row -> row[j] != 0)
                            .mapToDouble(row -> StrictMath.log10(Math.abs(row[j])))
                            .summaryStatistics();
                    boolean vast = !proper
                            && powers.getMax() - powers.getMin() > VAST_POWERS
                            && Arrays.stream(values).allMatch(row -> row[j] > 0);
                    return vast || Math.max(powers.getMax(), -powers.getMin()) > EXTREME_POWER;
                })
                .mapToObj(j -> names.get(j) + ", which reaches the limits of floating point")
                .findFirst();
    }

    private static Optional<String> describe(PilotJobs jobs, List<Integer> axes) {
        return axes.stream()
                .findFirst()
                .map(axis -> axis < 0
                        ? "most directions"
                        : "a direction that involves " + Coordinates.name(jobs.model(), axis));
    }

    private static Lbfgs optimised(Density density, double[] direction, double distance) {
        Lbfgs optimiser = new Lbfgs(density, MathArrays.scale(distance, direction));
        optimiser.maximise(OPTIMISER_STEPS, LEVEL / 1000);
        return optimiser;
    }

    private static Optional<Integer> farthestCoordinate(double[] from, double[] to) {
        return IntStream.range(0, from.length).boxed().max(Comparator.comparingDouble(i -> Math.abs(to[i] - from[i])));
    }

    /** Returns the coordinate that moves most along the ray, or -1 if no direction is special. */
    private Optional<Integer> findRay(RandomStream random) {
        int dimension = base.length;
        for (int pick = 0; pick < Math.min(dimension, MAX_AXES); pick++) {
            int axis = dimension <= MAX_AXES ? pick : random.nextInt(dimension);
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] direction = new double[dimension];
                direction[axis] = sign;
                if (divergesAlongCoordinates(direction, 1)) {
                    return Optional.of(axis);
                }
                if (divergesAlongNoise(direction)) {
                    alongNoise(direction, 1);
                    return farthestCoordinate(base, point);
                }
            }
        }
        for (int ray = 0; ray < RANDOM_RAYS; ray++) {
            double[] direction =
                    DoubleStream.generate(random::nextNormal).limit(dimension).toArray();
            if (divergesAlongCoordinates(direction, dimension)) {
                return Optional.of(-1);
            }
        }
        return Optional.empty();
    }

    /** A ray of the coordinates has no natural unit, so its mass must still be rising at the last distance. */
    private boolean divergesAlongCoordinates(double[] direction, int power) {
        int rises = 0;
        double previous = alongCoordinates(direction, 0);
        for (int step = 1; step <= DISTANCES; step++) {
            double distance = PortableMath.pow(8, step);
            double mass = alongCoordinates(direction, distance) + power * PortableMath.log(distance);
            if (!(mass > previous - COLLAPSE)) {
                return false;
            }
            rises = mass > previous - FLAT ? rises + 1 : 0;
            previous = mass;
        }
        return rises >= 3;
    }

    /** A fitted ray leaves its ridge or overflows in the end, but rising to a hundred fitted widths says enough. */
    private boolean divergesAlongNoise(double[] direction) {
        double previous = alongNoise(direction, 0);
        for (double distance : new double[] {8, 32, 128}) {
            double mass = alongNoise(direction, distance) + PortableMath.log(distance);
            if (!(mass > previous - FLAT)) {
                return false;
            }
            previous = mass;
        }
        return true;
    }

    private double alongCoordinates(double[] direction, double distance) {
        Arrays.setAll(point, i -> base[i] + distance * direction[i]);
        return density.logDensity(point);
    }

    private double alongNoise(double[] direction, double distance) {
        map.whiten(base, noise);
        Simd.axpy(distance, direction, 0, noise, 0, noise.length);
        return map.colour(noise, point) + density.logDensity(point);
    }
}
