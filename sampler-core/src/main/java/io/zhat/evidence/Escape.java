package io.zhat.evidence;

import io.zhat.derivative.Coordinates;
import io.zhat.importance.Component;
import io.zhat.importance.Whitening;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Looks for a ray along which the integral diverges. The mass about distance t goes as the density times
 * t^n, with n = 1 along a ridge and the dimension in open space; in a finite integral that must die away.
 */
final class Escape {
    private static final int MAX_AXES = 256;
    private static final int RANDOM_RAYS = 4;
    private static final int DISTANCES = 12;
    private static final int CLIMB_STEPS = 300;
    private static final double FLAT = 0.01;
    private static final double COLLAPSE = 200;

    private final Density density;
    private final Whitening map;
    private final double[] base;
    private final double[] noise;
    private final double[] point;

    private Escape(Model model, Component shape, RandomStream random) {
        density = model.newDensity();
        map = new Whitening(shape);
        noise = DoubleStream.generate(() -> 0.1 * random.nextNormal())
                .limit(shape.dimension())
                .toArray();
        base = new double[noise.length];
        point = new double[noise.length];
        map.colour(noise, base);
    }

    /** Returns the direction in words, if there is one from the middle of {@code shape}. */
    static Optional<String> find(PilotJobs jobs, Component shape, double[] spreads) {
        return jobs
                .run("tails", 1, (model, index, random) -> {
                    Escape escape = new Escape(model, shape, random);
                    return escape.findRay(random)
                            .or(() -> model.hasGradient() ? escape.findRidge(spreads, random) : Optional.empty());
                })
                .stream()
                .findFirst()
                .map(axis -> axis < 0
                        ? "most directions"
                        : "a direction that involves " + Coordinates.name(jobs.model(), axis));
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
                    return farthestCoordinate(point);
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

    /** Parameters that the density does not tell apart leave a level ridge, which climbs meet however far out they start. */
    private Optional<Integer> findRidge(double[] spreads, RandomStream random) {
        double height = climb(base).logDensity();
        double[] direction = Arrays.stream(spreads)
                .map(spread -> spread * random.nextNormal())
                .toArray();
        double[] top = base;
        for (double distance : new double[] {1e2, 1e4}) {
            alongCoordinates(direction, distance);
            Lbfgs climbed = climb(point);
            top = climbed.point();
            double[] reached = top;
            boolean far = IntStream.range(0, base.length)
                    .anyMatch(i -> Math.abs(reached[i] - base[i]) > 0.02 * distance * spreads[i]);
            if (!(far && Math.abs(climbed.logDensity() - height) < FLAT)) {
                return Optional.empty();
            }
        }
        return farthestCoordinate(top);
    }

    private Lbfgs climb(double[] start) {
        Lbfgs optimiser = new Lbfgs(density, start);
        optimiser.maximise(CLIMB_STEPS, 1e-6);
        return optimiser;
    }

    private Optional<Integer> farthestCoordinate(double[] moved) {
        return IntStream.range(0, base.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(moved[i] - base[i])));
    }

    /** A ray of the coordinates has no natural unit, so its mass must still be rising at the last distance. */
    private boolean divergesAlongCoordinates(double[] direction, int power) {
        int rises = 0;
        double previous = alongCoordinates(direction, 0);
        for (int step = 1; step <= DISTANCES; step++) {
            double distance = Math.pow(8, step);
            double mass = alongCoordinates(direction, distance) + power * Math.log(distance);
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
            double mass = alongNoise(direction, distance) + Math.log(distance);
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
