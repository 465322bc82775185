package io.zhat.slice;

import io.zhat.importance.LogSpace;

/** A point, with the log densities of the reference and of the target there. Only a {@link SliceMoves} changes it. */
public final class Walker {
    final double[] point;
    double logReference = LogSpace.ZERO;
    double logTarget = LogSpace.ZERO;

    Walker(double[] point) {
        this.point = point;
    }

    /** Returns the coordinates themselves. */
    public double[] point() {
        return point;
    }

    public double logTarget() {
        return logTarget;
    }

    /** Returns log p / q, which is the log likelihood if the reference is the prior. */
    public double logRatio() {
        return logTarget == LogSpace.ZERO ? LogSpace.ZERO : logTarget - logReference;
    }

    boolean hasMass() {
        return Double.isFinite(logTarget) && Double.isFinite(logReference);
    }

    public Walker copy() {
        Walker copy = new Walker(new double[point.length]);
        copy.set(this);
        return copy;
    }

    double logDensity(Tilt tilt) {
        return hasMass() ? logReference + tilt.logWeight(logTarget - logReference) : LogSpace.ZERO;
    }

    void set(Walker other) {
        System.arraycopy(other.point, 0, point, 0, point.length);
        logReference = other.logReference;
        logTarget = other.logTarget;
    }
}
