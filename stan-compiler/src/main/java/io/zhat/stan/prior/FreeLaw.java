package io.zhat.stan.prior;

import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.univariate.Distributions;
import io.zhat.stan.library.univariate.UnivariateDistribution;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Independent coordinates with one distribution: a flat prior on a bounded type, or a {@code wide} stand-in for a prior.
 *
 * @param score the statement that it stands for, if there is one
 */
record FreeLaw(
        Site site,
        UnivariateDistribution distribution,
        List<Real> parameters,
        boolean wide,
        PriorTrace.@Nullable Score score)
        implements Law {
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
        return new FreeLaw(
                site, Distributions.named(name).orElseThrow(), List.of(Real.constants(parameters)), wide, null);
    }

    /** The transform of a vector that sums to zero keeps lengths, so a centred normal on it is one on its coordinates. */
    static Optional<FreeLaw> ofCentredNormal(Site site, PriorTrace.Score score) {
        List<Value> arguments = score.distribution().equals("std_normal")
                ? List.of(score.variate(), Value.of(0), Value.of(1))
                : score.arguments();
        boolean fits = site.kind == Constraint.Kind.SUM_TO_ZERO_VECTOR
                && Set.of("normal", "std_normal").contains(score.distribution())
                && Arrays.equals(Site.nodesOf(site.value), Site.nodesOf(score.variate()))
                && arguments.get(1).rank() == 0
                && arguments.get(1).real().is(0)
                && arguments.get(2).rank() == 0;
        return fits
                ? Optional.of(new FreeLaw(
                        site,
                        Distributions.named("normal").orElseThrow(),
                        List.of(Real.ZERO, arguments.get(2).real()),
                        false,
                        score))
                : Optional.empty();
    }

    @Override
    public List<Site> sites() {
        return List.of(site);
    }

    @Override
    public List<Real> needs() {
        return parameters;
    }

    @Override
    public Real logDensity(Replay replay, Real[] point, Real logJacobian) {
        return distribution.logDensity(
                Value.vector(site.dimension, i -> point[site.start + i]),
                parameters.stream().map(replay::of).map(Value::of).toArray(Value[]::new));
    }

    @Override
    public void draw(UniformRandomProvider random, Replay replay, double[] point) {
        double[] numbers = Real.values(replay.of(parameters));
        if (score != null) {
            Checks.positive("the scale", replay.of(parameters.get(1)));
        }
        Real[] free = new Real[site.dimension];
        for (int i = 0; i < free.length; i++) {
            point[site.start + i] = distribution.sample(random, numbers);
            free[i] = Real.of(point[site.start + i]);
        }
        site.constrain(free, replay);
    }
}
