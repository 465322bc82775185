package io.zhat.stan.prior;

import io.zhat.stan.graph.Real;
import io.zhat.stan.library.univariate.Distribution;
import io.zhat.stan.library.univariate.Distributions;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.value.Value;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** Independent coordinates with one fixed distribution, for a site that has no prior to draw from. */
record FreeLaw(Site site, Distribution distribution, List<Real> parameters, boolean wide) implements Law {
    /** The tails of Student's t with 3 degrees of freedom are heavier than those of nearly any posterior. */
    private static final double DEGREES = 3;

    private static final double SCALE = 10;
    /** A constrained coordinate is a log or a logit, on which scale a few units are many orders of magnitude. */
    private static final double CONSTRAINED_SCALE = 2.5;

    static FreeLaw of(Site site) {
        if (site.hasLower() && site.hasUpper()) {
            return of(site, "logistic", false, 0, 1); // the logit of a uniform
        } else if (site.kind == Constraint.Kind.UNIT_VECTOR) {
            return of(site, "normal", false, 0, 1); // whose direction is uniform
        }
        boolean constrained = site.hasLower() || site.hasUpper() || !site.isScalar();
        return of(site, "student_t", true, DEGREES, 0, constrained ? CONSTRAINED_SCALE : SCALE);
    }

    private static FreeLaw of(Site site, String name, boolean wide, double... parameters) {
        return new FreeLaw(site, Distributions.named(name).orElseThrow(), List.of(Real.constants(parameters)), wide);
    }

    @Override
    public List<Site> sites() {
        return List.of(site);
    }

    @Override
    public List<Real> needs() {
        return List.of();
    }

    @Override
    public Real logDensity(Replay replay, Real[] point, Real logJacobian) {
        return distribution.logDensity(
                Value.vector(site.dimension, i -> point[site.start + i]),
                parameters.stream().map(Value::of).toArray(Value[]::new));
    }

    @Override
    public void draw(UniformRandomProvider random, Replay replay, double[] point) {
        double[] numbers = Real.values(replay.of(parameters));
        Real[] free = new Real[site.dimension];
        for (int i = 0; i < free.length; i++) {
            point[site.start + i] = distribution.sample(random, numbers);
            free[i] = Real.of(point[site.start + i]);
        }
        site.constrain(free, replay);
    }
}
