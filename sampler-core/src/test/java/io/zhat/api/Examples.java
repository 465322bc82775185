package io.zhat.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.variate.Distribution;
import io.zhat.variate.Variate;
import java.util.List;

/** Models with answers in closed form, and the one way in which tests compare with those. */
final class Examples {
    static final Zhat ZHAT = Zhat.onThreads(2).withSeed(1);

    /** Four heads in sixteen flips under a uniform prior: the posterior is beta(5, 13), and Z is 1 / 17. */
    static final Model COIN = Model.builder()
            .parameter("bias", Bounds.between(0, 1))
            .logDensity(p -> Math.log(1820) + 4 * Math.log(p.get("bias")) + 12 * Math.log1p(-p.get("bias")))
            .build();

    /** The standard normal beyond 2. */
    static final Model TAIL = Model.builder()
            .parameter("x", Bounds.above(2))
            .logDensity(p -> normal(p.get("x"), 0, 1))
            .build();

    static final double TAIL_MASS = 0.022750131948179;
    static final double TAIL_MEAN = 2.37321553282284;

    private Examples() {}

    /** One reading of x with unit noise, under a normal(1, 2) prior; y is the next reading, plus {@code shift}. */
    static Model reading(double observed, double shift) {
        return Model.builder()
                .parameter("x")
                .prior(
                        p -> normal(p.get("x"), 1, 2),
                        (p, g) -> g.set("x", (1 - p.get("x")) / 4),
                        (random, draw) ->
                                draw.set("x", Distribution.normal(1, 2).draw(random)))
                .logDensity(p -> normal(observed, p.get("x"), 1), (p, g) -> g.set("x", observed - p.get("x")))
                .generated(
                        "y",
                        (p, random) ->
                                Distribution.normal(p.get("x") + shift, 1).draw(random))
                .build();
    }

    static Model of(Bounds bounds, Variate.Curve logDensity) {
        return Model.builder()
                .parameter("x", bounds)
                .logDensity(p -> logDensity.at(p.get("x")))
                .build();
    }

    static double normal(double x, double mean, double sd) {
        return -0.5 * Math.pow((x - mean) / sd, 2) - Math.log(sd * Math.sqrt(2 * Math.PI));
    }

    /** Asserts that the estimate is within four of its standard errors, and that those are at most {@code largestError}. */
    static void assertCovers(Estimate estimate, double exact, double largestError) {
        assertThat(estimate.standardError()).isBetween(0.0, largestError);
        assertThat(estimate.value()).isCloseTo(exact, within(4 * estimate.standardError() + 1e-12));
    }

    static List<String> codes(Result result) {
        return result.warnings().stream().map(Warning::code).toList();
    }
}
