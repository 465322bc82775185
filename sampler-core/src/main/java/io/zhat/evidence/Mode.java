package io.zhat.evidence;

import io.zhat.importance.Component;
import io.zhat.importance.Whitening;
import java.io.Serializable;

/**
 * A local maximum of the density, with a normal approximation there.
 *
 * @param shape the approximation
 * @param logDensity the height of the maximum
 * @param curved whether the shape comes from the whole Hessian, rather than from the widths along the axes
 * @param hits how many independent starts led here
 */
record Mode(Component shape, double logDensity, boolean curved, int hits) implements Serializable {
    /** Returns Laplace's approximation to the log of the mass, up to a constant of the dimension. */
    double logMass() {
        return logDensity + shape.logVolume();
    }

    double[] point() {
        double[] point = new double[shape.dimension()];
        new Whitening(shape).colour(new double[point.length], point);
        return point;
    }

    Mode withHits(int count) {
        return new Mode(shape, logDensity, curved, count);
    }
}
