package io.zhat.evidence;

import io.zhat.importance.LogSpace;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.simd.Simd;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A model written by hand, with the log of its integral in closed form. */
public record KnownIntegral(int dimension, Formula formula, double logZ, boolean hasGradient, double priorSd)
        implements Model {
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    /** Returns a log density and writes its gradient. */
    public interface Formula extends Serializable {
        double at(double[] x, double[] gradient);
    }

    public static KnownIntegral of(int dimension, double logZ, Formula formula) {
        return new KnownIntegral(dimension, formula, logZ, true, 0);
    }

    /** Unit normals about 2, 4, 6 and so on, without their constants. */
    public static KnownIntegral normal(int dimension) {
        return of(dimension, dimension * LOG_ROOT_TWO_PI, (x, gradient) -> {
            Arrays.setAll(gradient, i -> 2 * (i + 1) - x[i]);
            return -0.5 * Simd.dot(gradient, gradient);
        });
    }

    public static KnownIntegral cauchy(int dimension) {
        return of(dimension, dimension * Math.log(Math.PI), (x, gradient) -> {
            Arrays.setAll(gradient, i -> -2 * x[i] / (1 + x[i] * x[i]));
            return -Arrays.stream(x).map(value -> Math.log1p(value * value)).sum();
        });
    }

    /** The logs of exponential variates: every coordinate is strongly skewed. */
    public static KnownIntegral skewed(int dimension) {
        return of(dimension, 0, (x, gradient) -> {
            double sum = 0;
            for (int i = 0; i < dimension; i++) {
                gradient[i] = 1 - Math.exp(x[i]);
                sum += x[i] + gradient[i] - 1;
            }
            return sum;
        });
    }

    /** Neal's funnel, with the log variance first. */
    public static KnownIntegral funnel(int children, double spread) {
        return of(children + 1, (children + 1) * LOG_ROOT_TWO_PI + Math.log(spread), (x, gradient) -> {
            double precision = Math.exp(-x[0]);
            double squares = Simd.dot(x, 1, x, 1, children) * precision;
            Arrays.setAll(
                    gradient, i -> i == 0 ? 0.5 * (squares - children) - x[0] / (spread * spread) : -x[i] * precision);
            return -0.5 * (Math.pow(x[0] / spread, 2) + children * x[0] + squares);
        });
    }

    /** Under a normal(0, 5) prior: a share of the likelihood at -gap with sd {@code narrow}, the rest at gap with sd 1. */
    public static KnownIntegral twoModes(int dimension, double share, double gap, double narrow) {
        double logZ = LogSpace.add(
                Math.log(share) + dimension * logNormal(gap, Math.hypot(5, narrow)),
                Math.log(1 - share) + dimension * logNormal(gap, Math.hypot(5, 1)));
        Formula formula = (x, gradient) -> {
            double left = Math.log(share) + logNormal(x, -gap, narrow);
            double both = LogSpace.add(left, Math.log(1 - share) + logNormal(x, gap, 1));
            double part = Math.exp(left - both);
            Arrays.setAll(
                    gradient, i -> -x[i] / 25 - part * (x[i] + gap) / (narrow * narrow) - (1 - part) * (x[i] - gap));
            return logNormal(x, 0, 5) + both;
        };
        return new KnownIntegral(dimension, formula, logZ, true, 5);
    }

    public KnownIntegral withoutGradient() {
        return new KnownIntegral(dimension, formula, logZ, false, priorSd);
    }

    @Override
    public Density newDensity() {
        return density(formula, hasGradient);
    }

    /** Dearer than the truth, which keeps the search for modes short. */
    @Override
    public double gradientCost() {
        return 5000;
    }

    @Override
    public Optional<Prior> prior() {
        return priorSd == 0
                ? Optional.empty()
                : Optional.of(new Prior() {
                    @Override
                    public Density newDensity() {
                        return density(
                                (x, gradient) -> {
                                    Arrays.setAll(gradient, i -> -x[i] / (priorSd * priorSd));
                                    return logNormal(x, 0, priorSd);
                                },
                                hasGradient);
                    }

                    @Override
                    public void draw(UniformRandomProvider random, double[] point) {
                        ZigguratSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
                        Arrays.setAll(point, i -> priorSd * normal.sample());
                    }
                });
    }

    private Density density(Formula of, boolean withGradient) {
        double[] unused = new double[dimension];
        return !withGradient
                ? point -> of.at(point, unused)
                : new Density() {
                    @Override
                    public double logDensity(double[] point) {
                        return of.at(point, unused);
                    }

                    @Override
                    public double logDensity(double[] point, double[] gradient) {
                        return of.at(point, gradient);
                    }
                };
    }

    private static double logNormal(double deviation, double sd) {
        return -0.5 * deviation * deviation / (sd * sd) - Math.log(sd) - LOG_ROOT_TWO_PI;
    }

    private static double logNormal(double[] x, double mean, double sd) {
        double sum = x.length * logNormal(0, sd);
        for (double value : x) {
            sum -= 0.5 * (value - mean) * (value - mean) / (sd * sd);
        }
        return sum;
    }
}
