package io.zhat.smc;

import io.zhat.importance.LogSpace;
import io.zhat.model.Model;

/** A point with what the reference and the target say there. The gradients are empty if the model has none. */
public final class Particle {
    final double[] point;
    final double[] referenceGradient;
    final double[] targetGradient;
    double logReference;
    double logTarget;

    public Particle(Model model) {
        point = new double[model.dimension()];
        referenceGradient = new double[model.hasGradient() ? point.length : 0];
        targetGradient = new double[referenceGradient.length];
    }

    /** Returns the coordinates themselves. Whoever changes them must have the kernel evaluate the particle. */
    public double[] point() {
        return point;
    }

    public double logTarget() {
        return logTarget;
    }

    public void set(Particle other) {
        System.arraycopy(other.point, 0, point, 0, point.length);
        System.arraycopy(other.referenceGradient, 0, referenceGradient, 0, referenceGradient.length);
        System.arraycopy(other.targetGradient, 0, targetGradient, 0, targetGradient.length);
        logReference = other.logReference;
        logTarget = other.logTarget;
    }

    /** Returns log p / q. */
    public double logRatio() {
        return logTarget == LogSpace.ZERO ? LogSpace.ZERO : logTarget - logReference;
    }

    double logDensity(double beta) {
        return logReference + beta * logRatio();
    }
}
