package io.zhat.adapt;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The hyperbola u = centre + width (y + skew sqrt(1 + y^2)), which stretches one side of a coordinate by 1 + skew and the
 * other by 1 - skew. The log of a scale has a long tail towards zero and a wall above, and no one step size suits both.
 */
record SkewWarp(int coordinate, double centre, double width, double skew) {
    /** A long tail may end in a wall that warm-up has not met, which a greater stretch would make too steep. */
    private static final double[] SKEWS = {-0.45, -0.3, -0.15, 0.15, 0.3, 0.45};
    /** Where the bend may be, in standard deviations from the mean. */
    private static final double[] BENDS = {-1, -0.5, 0, 0.5, 1};
    /** A warp must remove this share of the misfit, which three parameters seldom do by chance. */
    private static final double LEAST_GAIN = 0.25;

    /** Returns the warp that makes the gradient most nearly linear, as a normal's is, if it is clearly better than none. */
    static Optional<SkewWarp> fit(int coordinate, double[] values, double[] scores) {
        double mean = StatUtils.mean(values);
        double sd = Math.sqrt(StatUtils.variance(values));
        double least = (1 - LEAST_GAIN) * new SkewWarp(coordinate, mean, sd, 0).misfit(values, scores);
        Optional<SkewWarp> best = Optional.empty();
        for (double skew : SKEWS) {
            for (double bend : BENDS) {
                SkewWarp warp = new SkewWarp(coordinate, mean + (bend - skew) * sd, sd, skew);
                double misfit = warp.misfit(values, scores);
                if (misfit < least) {
                    least = misfit;
                    best = Optional.of(warp);
                }
            }
        }
        return best;
    }

    private double misfit(double[] values, double[] scores) {
        double[] warped = new double[values.length];
        double[] warpedScores = new double[values.length];
        for (int n = 0; n < values.length; n++) {
            warped[n] = inverse(values[n]);
            warpedScores[n] = pullBack(warped[n], scores[n]);
        }
        return 1
                + SumsOfSquares.of(StatUtils.normalize(warped), StatUtils.normalize(warpedScores))
                        .correlation();
    }

    double value(double y) {
        return centre + width * (y + skew * Math.sqrt(1 + y * y));
    }

    double inverse(double u) {
        double t = (u - centre) / width;
        double rest = 1 - skew * skew;
        return (t - skew * Math.sqrt(t * t + rest)) / rest;
    }

    double derivative(double y) {
        return width * (1 + skew * y / Math.sqrt(1 + y * y));
    }

    /** Returns the gradient of the log density of y, with its Jacobian, from that of u. */
    double pullBack(double y, double score) {
        double root = Math.sqrt(1 + y * y);
        double stretch = 1 + skew * y / root;
        return score * width * stretch + skew / (root * root * root * stretch);
    }

    void write(StateWriter out) {
        out.writeInt(coordinate);
        out.writeDouble(centre);
        out.writeDouble(width);
        out.writeDouble(skew);
    }

    static SkewWarp read(StateReader in) {
        return new SkewWarp(in.readInt(), in.readDouble(), in.readDouble(), in.readDouble());
    }
}
