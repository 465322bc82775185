package io.zhat.derivative;

import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Compares a model's gradient with central differences. HMC with a wrong gradient still runs, only badly, so nothing
 * later would name the cause.
 */
public final class GradientCheck {
    private static final int POINTS = 3;
    private static final int ATTEMPTS = 100;
    private static final int COORDINATES = 200;
    private static final double TOLERANCE = 1e-4;

    private GradientCheck() {}

    /** Throws a {@link BadInputException} that names the parameter, if the gradient or the prior's gradient is wrong. */
    public static void verify(Model model, long seed) {
        verify(model, seed, (point, random) -> {});
    }

    /** The same for a model with discrete coordinates, which {@code discretise} sets and the check then leaves alone. */
    public static void verify(Model model, long seed, BiConsumer<double[], UniformRandomProvider> discretise) {
        if (model.isGradientTrusted() || !model.hasGradient()) {
            return;
        }
        model.prior().ifPresent(prior -> verify(model, prior.newDensity(), "the log prior", seed, discretise));
        verify(model, model.newDensity(), "the log density", seed, discretise);
    }

    private static void verify(
            Model model,
            Density density,
            String what,
            long seed,
            BiConsumer<double[], UniformRandomProvider> discretise) {
        RandomStream random = RandomStream.of(seed, "gradient check", 0);
        int dimension = model.dimension();
        double[] point = new double[dimension];
        double[] gradient = new double[dimension];
        for (int attempt = 0, checked = 0; attempt < ATTEMPTS && checked < POINTS; attempt++) {
            Arrays.setAll(point, i -> random.nextDouble(-2, 2));
            if (attempt % 2 == 1) {
                model.prior().ifPresent(prior -> prior.draw(random, point));
            }
            double[] continuous = point.clone();
            discretise.accept(point, random);
            double logDensity = density.logDensity(point, gradient);
            if (!Double.isFinite(logDensity)) {
                continue;
            }
            checked++;
            // In a large model, both ends and a sample of the rest: scalars are mostly declared first or last.
            for (int k = 0; k < Math.min(dimension, COORDINATES); k++) {
                int i = dimension <= COORDINATES || k < COORDINATES / 4
                        ? k
                        : k < COORDINATES / 2 ? dimension - 1 - (k - COORDINATES / 4) : random.nextInt(dimension);
                OptionalDouble measured = point[i] != continuous[i]
                        ? OptionalDouble.empty()
                        : contradiction(density, point, i, logDensity, gradient[i]);
                if (measured.isPresent()) {
                    throw new BadInputException(String.format(
                            Locale.ROOT,
                            "the gradient of %s is wrong for %s: it gives %.6g where finite differences give %.6g"
                                    + " (on the unconstrained scale, at %s). Correct it, or leave it out",
                            what,
                            Coordinates.name(model, i),
                            gradient[i],
                            measured.getAsDouble(),
                            Coordinates.describe(model, point)));
                }
            }
        }
    }

    /** Returns the slope if finite differences settle on one, and at no step agree with {@code claimed}. */
    private static OptionalDouble contradiction(Density density, double[] point, int i, double value, double claimed) {
        OptionalDouble settled = OptionalDouble.empty();
        double previous = Double.NaN;
        for (int digits = 3; digits <= 9; digits++) {
            double step = PortableMath.pow(10, -digits) * Math.max(1, Math.abs(point[i]));
            double slope = Differences.slope(density, point, i, step);
            if (!Double.isFinite(slope)) {
                continue;
            }
            double allowed = TOLERANCE * Math.abs(slope) + 1e-8;
            double rounding = 8 * Math.ulp(Math.abs(value) + 1) / step;
            if (settled.isPresent() && rounding > allowed) {
                break;
            }
            if (Math.abs(slope - claimed) <= allowed + rounding) {
                return OptionalDouble.empty();
            }
            if (Math.abs(slope - previous) <= allowed + rounding) {
                settled = OptionalDouble.of(slope);
            }
            previous = slope;
        }
        return settled;
    }
}
