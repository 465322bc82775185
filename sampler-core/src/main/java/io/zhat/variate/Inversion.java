package io.zhat.variate;

import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import org.apache.commons.rng.UniformRandomProvider;

/** The quantile function of a CDF: the least double at which the CDF reaches a probability. */
record Inversion(Variate.Curve cdf, double lowest, double highest) implements Variate.Curve {
    private static final double TOLERANCE = 1e-9;

    /** Stands in for infinity, and is small enough that the user's formula can square it. */
    private static final double FAR = 1e150;

    static Inversion of(Variate.Curve cdf, Bounds support) {
        Inversion inversion = new Inversion(cdf, Math.max(support.lower(), -FAR), Math.min(support.upper(), FAR));
        double bottom = cdf.at(inversion.lowest);
        double top = cdf.at(inversion.highest);
        // A formula such as e^x / (1 + e^x) is NaN far out, which shows no fault.
        if (Math.abs(top - 1) > TOLERANCE || (inversion.lowest == -FAR && Math.abs(bottom) > TOLERANCE)) {
            throw new BadInputException("a CDF must rise from 0 to 1, but this one goes from " + bottom + " to " + top);
        }
        return inversion;
    }

    static double openUniform(UniformRandomProvider random) {
        double u;
        do {
            u = random.nextDouble();
        } while (u == 0);
        return u;
    }

    @Override
    public double at(double probability) {
        // Bisecting the doubles in their order, and not the interval, takes 64 steps at any scale.
        long below = rank(lowest) - 1;
        long above = rank(highest);
        double least = 0;
        double most = 1;
        while (below + 1 < above) {
            long middle = (below & above) + ((below ^ above) >> 1);
            double x = value(middle);
            double found = cdf.at(x);
            if (Double.isNaN(found) && Math.abs(x) > 700) {
                found = x > 0 ? most : least;
            }
            if (!(least - TOLERANCE <= found && found <= most + TOLERANCE)) {
                throw new BadInputException("a CDF must rise from 0 to 1 and never fall, but this one is " + found
                        + " at " + x + ", where it must lie between " + least + " and " + most);
            }
            if (found >= probability) {
                above = middle;
                most = found;
            } else {
                below = middle;
                least = found;
            }
        }
        return value(above);
    }

    private static long rank(double x) {
        long size = Double.doubleToLongBits(Math.abs(x));
        return x < 0 ? -size : size;
    }

    private static double value(long rank) {
        return Math.copySign(Double.longBitsToDouble(Math.abs(rank)), (double) rank);
    }
}
