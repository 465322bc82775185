package io.zhat.importance;

import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A leaning normal distribution with mean 0 and variance 1: u + lean * sqrt(u^2 + BEND^2) for a standard normal u,
 * standardised. A slight skew costs nothing in one coordinate, but thousands of them add up to hopeless weights.
 *
 * @param lean between -1 and 1
 * @param mean of the bent normal
 * @param spread its standard deviation
 * @param logConstant of the density
 */
record Skew(double lean, double mean, double spread, double logConstant) implements Serializable {

    /** The two slopes blend over three standard deviations, so the tails stay normal. */
    private static final double BEND = 3;

    /** Beyond this the short tail is so thin that weights there would be unbounded. */
    private static final double MAX_LEAN = 0.7;

    /** With h = sqrt(u^2 + BEND^2): its mean, its variance, and its covariance with u^2. */
    private static final double MEAN = expectation(u -> StrictMath.hypot(u, BEND));

    private static final double VARIANCE = 1 + BEND * BEND - MEAN * MEAN;
    private static final double COVARIANCE = expectation(u -> (u * u - 1) * StrictMath.hypot(u, BEND));

    static Skew of(double lean) {
        double spread = Math.sqrt(1 + lean * lean * VARIANCE);
        return new Skew(
                lean,
                lean * MEAN,
                spread,
                PortableMath.log(spread / (1 - lean * lean)) - 0.5 * PortableMath.log(2 * Math.PI));
    }

    /** Returns the one that has about this third moment. */
    static Skew matching(double skewness) {
        return of(Math.max(-MAX_LEAN, Math.min(MAX_LEAN, skewness / (3 * COVARIANCE))));
    }

    double draw(RandomStream random) {
        double u = random.nextNormal();
        return (u + lean * Math.sqrt(u * u + BEND * BEND) - mean) / spread;
    }

    /**
     * Evaluates at {@code noise[j]}. The density is exp(result) times {@code factors[j]}, which lies between 0.3 and
     * 1.7, so that the caller can take one logarithm for many. Its log has the slope {@code scores[j]}.
     */
    double evaluate(double[] noise, int j, double[] factors, double[] scores) {
        double bent = mean + spread * noise[j];
        double squeeze = 1 - lean * lean;
        double root = Math.sqrt(bent * bent + squeeze * BEND * BEND);
        double u = (bent - lean * root) / squeeze;
        double factor = 1 - lean * bent / root;
        factors[j] = factor;
        scores[j] = -spread * (u * factor / squeeze + lean * squeeze * BEND * BEND / (root * root * root * factor));
        return logConstant - 0.5 * u * u;
    }

    /** The trapezoidal rule is exact to rounding for such smooth integrands. */
    private static double expectation(DoubleUnaryOperator function) {
        return IntStream.rangeClosed(-40, 40)
                        .mapToDouble(k -> function.applyAsDouble(k / 4.0) * PortableMath.exp(-k * k / 32.0))
                        .sum()
                / (4 * Math.sqrt(2 * Math.PI));
    }
}
