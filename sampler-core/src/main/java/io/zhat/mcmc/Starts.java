package io.zhat.mcmc;

import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Map;

/** Finds where a chain begins. */
final class Starts {
    private static final int ATTEMPTS = 200;
    private static final double RADIUS = 2;

    private final Model model;
    private final Density density;
    private final Map<String, double[]> given;
    private final boolean withGradient;
    private final RandomStream random;

    Starts(Model model, Density density, ChainSettings settings, long seed, int index) {
        this.model = model;
        this.density = density;
        given = settings.init(index);
        withGradient = settings.kernel().usesGradient();
        random = RandomStream.of(seed, "start", index);
    }

    Position choose() {
        return finitePoint();
    }

    Position finitePoint() {
        Position position = new Position(model.dimension());
        double[] point = position.point();
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            Arrays.setAll(point, i -> random.nextDouble(-RADIUS, RADIUS));
            if (!given.isEmpty()) {
                model.unconstrain(given, point);
            }
            position.evaluate(density, withGradient);
            if (Double.isFinite(position.logDensity() + Simd.sum(position.gradient(), 0, point.length))) {
                return position;
            }
        }
        throw new BadInputException(
                "no starting point with a finite log density and gradient was found in " + ATTEMPTS + " attempts"
                        + model.explain(point).map(reason -> ": " + reason).orElse(""));
    }
}
