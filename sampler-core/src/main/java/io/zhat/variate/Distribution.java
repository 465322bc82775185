package io.zhat.variate;

import io.zhat.simd.PortableMath;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A variate whose density is known: a proposal, an envelope, or a prior. */
public interface Distribution extends Variate {
    /** A function of a vector that can be sent to executors. It must not change or keep its argument. */
    @FunctionalInterface
    interface Surface extends Serializable {
        /** Returns the function's value. */
        double at(double[] x);
    }

    /** Returns the log density at {@code x}. It is normalised, unless it was given to {@link #of} otherwise. */
    double logDensity(double... x);

    /** Joins a variate with its log density, which may lack its constant. */
    static Distribution of(Variate variate, Surface logDensity) {
        return new Joined(variate.dimension(), variate, logDensity);
    }

    /** Returns a normal distribution. */
    static Distribution normal(double mean, double sd) {
        double logConstant = -PortableMath.log(Joined.positive("sd", sd)) - 0.5 * PortableMath.log(2 * Math.PI);
        Variate variate = random -> {
            ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
            return x -> x[0] = mean + sd * normal.sample();
        };
        return of(variate, x -> logConstant - 0.5 * PortableMath.pow((x[0] - mean) / sd, 2));
    }

    /**
     * Returns correlated normals: the mean plus the Cholesky factor of the covariance times independent ones.
     *
     * @throws io.zhat.model.BadInputException unless the covariance is symmetric and positive definite
     */
    static Distribution normal(double[] mean, double[][] covariance) {
        return CorrelatedNormal.of(mean, covariance);
    }

    /** Returns Student's t, whose heavy tails make it a safe proposal. One degree of freedom gives the Cauchy. */
    static Distribution studentT(double degrees, double location, double scale) {
        double power = (Joined.positive("degrees of freedom", degrees) + 1) / 2;
        double logConstant = Gamma.logGamma(power)
                - Gamma.logGamma(degrees / 2)
                - PortableMath.log(Joined.positive("scale", scale) * Math.sqrt(degrees * Math.PI));
        // Bailey's (1994) polar method.
        Variate variate = random -> {
            double[] point = new double[2];
            return x -> {
                double square = NormalPairs.inUnitDisc(random, point);
                double stretch = degrees * StrictMath.expm1(-2 * PortableMath.log(square) / degrees);
                x[0] = location + scale * point[0] * Math.sqrt(stretch / square);
            };
        };
        return of(
                variate,
                x -> logConstant - power * StrictMath.log1p(PortableMath.pow((x[0] - location) / scale, 2) / degrees));
    }

    /** Returns the exponential distribution that begins at {@code origin} and has its mean 1 / rate beyond it. */
    static Distribution exponential(double origin, double rate) {
        double logRate = PortableMath.log(Joined.positive("rate", rate));
        return of(
                Variate.fromQuantile(u -> origin - StrictMath.log1p(-u) / rate),
                x -> x[0] < origin ? Double.NEGATIVE_INFINITY : logRate - rate * (x[0] - origin));
    }

    /** Returns the uniform distribution on an interval. */
    static Distribution uniform(double lower, double upper) {
        double width = Joined.positive("width of the interval", upper - lower);
        return of(
                Variate.fromQuantile(u -> lower + u * width),
                x -> lower <= x[0] && x[0] <= upper ? -PortableMath.log(width) : Double.NEGATIVE_INFINITY);
    }

    /** Returns the distribution of a vector whose parts are independent, in the order given. */
    static Distribution independent(Distribution... parts) {
        List<Distribution> all = List.of(parts);
        Variate variate = random -> {
            Sampler[] samplers = all.stream().map(part -> part.sampler(random)).toArray(Sampler[]::new);
            double[][] draws =
                    all.stream().map(part -> new double[part.dimension()]).toArray(double[][]::new);
            return x -> {
                for (int k = 0, at = 0; k < draws.length; at += draws[k++].length) {
                    samplers[k].next(draws[k]);
                    System.arraycopy(draws[k], 0, x, at, draws[k].length);
                }
            };
        };
        return new Joined(all.stream().mapToInt(Variate::dimension).sum(), variate, x -> {
            double sum = 0;
            int at = 0;
            for (Distribution part : all) {
                sum += part.logDensity(Arrays.copyOfRange(x, at, at + part.dimension()));
                at += part.dimension();
            }
            return sum;
        });
    }
}
