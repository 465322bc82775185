package io.zhat.stan.prior;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.univariate.UnivariateDistribution;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** The part of a univariate distribution between two bounds. A bound that cuts nothing off is infinite. */
record Interval(UnivariateDistribution distribution, List<Real> parameters, Real lower, Real upper) {
    /** Both ways to draw are exact, so this only sets where inversion becomes the cheaper one. */
    private static final int REJECTIONS = 400;

    static Interval whole(UnivariateDistribution distribution, List<Real> parameters) {
        return new Interval(distribution, parameters, Real.NEGATIVE_INFINITY, Site.INFINITY);
    }

    /** Returns what is left within two more bounds. */
    Interval within(Real least, Real most) {
        Real[] numbers = parameters.toArray(Real[]::new);
        boolean keepsLower = isAtMost(least, distribution.lower(numbers)) || isAtMost(least, lower);
        boolean keepsUpper = isAtMost(distribution.upper(numbers), most) || isAtMost(upper, most);
        return new Interval(
                distribution,
                parameters,
                keepsLower ? lower : isAtMost(lower, least) ? least : lower.max(least),
                keepsUpper ? upper : isAtMost(most, upper) ? most : upper.min(most));
    }

    boolean isCut() {
        return !lower.is(Double.NEGATIVE_INFINITY) || !upper.is(Double.POSITIVE_INFINITY);
    }

    List<Real> needs() {
        return Stream.concat(parameters.stream(), Stream.of(lower, upper)).toList();
    }

    boolean isSameAs(Interval other) {
        List<Real> these = needs();
        List<Real> those = other.needs();
        return distribution.equals(other.distribution)
                && IntStream.range(0, these.size()).allMatch(i -> isSame(these.get(i), those.get(i)));
    }

    Interval in(Replay replay) {
        return new Interval(distribution, Arrays.asList(replay.of(parameters)), replay.of(lower), replay.of(upper));
    }

    Real logMass() {
        Real[] numbers = parameters.toArray(Real[]::new);
        if (upper.is(Double.POSITIVE_INFINITY)) {
            return isCut() ? distribution.logCcdf(lower, numbers) : Real.ZERO;
        } else if (lower.is(Double.NEGATIVE_INFINITY)) {
            return distribution.logCdf(upper, numbers);
        }
        // The difference of the smaller tails keeps its digits.
        Real below = distribution.logCdf(lower, numbers);
        return Real.choose(
                below.lessThan(PortableMath.log(0.5)),
                () -> Logs.logDiffExp(distribution.logCdf(upper, numbers), below),
                () -> Logs.logDiffExp(distribution.logCcdf(lower, numbers), distribution.logCcdf(upper, numbers)));
    }

    Real logDensity(Real x) {
        Real inside = distribution.logDensity(
                Value.of(x), parameters.stream().map(Value::of).toArray(Value[]::new));
        return isCut()
                ? Real.select(
                        x.lessThan(lower).or(x.greaterThan(upper)), Real.NEGATIVE_INFINITY, inside.minus(logMass()))
                : inside;
    }

    /** Returns a draw, given that all numbers are constants in {@code replay}. */
    double draw(UniformRandomProvider random, Replay replay) {
        Real[] numbers = replay.of(parameters);
        double[] values = new double[numbers.length];
        boolean fixed = true;
        for (int i = 0; i < values.length; i++) {
            values[i] = numbers[i].value();
            fixed &= parameters.get(i).isConstant();
        }
        double least = replay.of(lower).value();
        double most = replay.of(upper).value();
        for (int attempt = 0; attempt < REJECTIONS; attempt++) {
            // Parameters that were themselves drawn may be invalid, which only the checked function tells.
            double x = fixed
                    ? distribution.sample(random, values)
                    : distribution
                            .draws(random, Arrays.stream(numbers).map(Value::of).toList())
                            .real()
                            .value();
            if (!(x < least || x > most)) {
                return x;
            }
        }
        return in(replay).quantile(1 - random.nextDouble());
    }

    /** Bisects the doubles in their order, which takes 64 steps wherever the answer lies. */
    private double quantile(double probability) {
        double wanted = PortableMath.log(probability) + logMass().value();
        long low = ordered(Double.doubleToLongBits(Math.max(lower.value(), -Double.MAX_VALUE)));
        long high = ordered(Double.doubleToLongBits(Math.min(upper.value(), Double.MAX_VALUE)));
        while (low + 1 < high) {
            long middle = (low & high) + ((low ^ high) >> 1);
            if (new Interval(distribution, parameters, lower, Real.of(Double.longBitsToDouble(ordered(middle))))
                            .logMass()
                            .value()
                    >= wanted) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return Double.longBitsToDouble(ordered(high));
    }

    /** Maps the bits of doubles to longs in the same order, and back. */
    private static long ordered(long bits) {
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    private static boolean isSame(Real a, Real b) {
        return a.isConstant() ? b.is(a.value()) : a.node() == b.node();
    }

    private static boolean isAtMost(Real a, Real b) {
        return a.is(Double.NEGATIVE_INFINITY)
                || b.is(Double.POSITIVE_INFINITY)
                || isSame(a, b)
                || (a.isConstant() && b.isConstant() && a.value() <= b.value());
    }
}
