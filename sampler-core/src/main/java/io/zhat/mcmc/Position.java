package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.model.Density;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** Where a chain stands, with the log density there and, for kernels that use it, the gradient. */
@Internal
public final class Position {
    private final double[] point;
    private final double[] gradient;
    private double logDensity;

    /** Creates a position at the origin that has not been evaluated. */
    public Position(int dimension) {
        point = new double[dimension];
        gradient = new double[dimension];
    }

    /** Returns the unconstrained coordinates themselves. Whoever changes them must update the log density. */
    public double[] point() {
        return point;
    }

    public double[] gradient() {
        return gradient;
    }

    public double logDensity() {
        return logDensity;
    }

    public void setLogDensity(double logDensity) {
        this.logDensity = logDensity;
    }

    /** Moves to a copy of a point whose log density is known, leaving the gradient stale. */
    public void moveTo(double[] newPoint, double newLogDensity) {
        System.arraycopy(newPoint, 0, point, 0, point.length);
        logDensity = newLogDensity;
    }

    /** Evaluates the density at the point, with its gradient if asked. */
    public void evaluate(Density density, boolean withGradient) {
        logDensity = withGradient ? density.logDensity(point, gradient) : density.logDensity(point);
    }

    /** Puts off the evaluation after an exact draw, which the next block of a Gibbs sweep may not need. */
    void forgetLogDensity() {
        logDensity = Double.NaN;
    }

    boolean isLogDensityForgotten() {
        return Double.isNaN(logDensity);
    }

    void copyFrom(Position other) {
        moveTo(other.point, other.logDensity);
        System.arraycopy(other.gradient, 0, gradient, 0, gradient.length);
    }

    void save(StateWriter out) {
        out.writeDoubles(point);
        out.writeDoubles(gradient);
        out.writeDouble(logDensity);
    }

    void restore(StateReader in) {
        System.arraycopy(in.readDoubles(), 0, point, 0, point.length);
        System.arraycopy(in.readDoubles(), 0, gradient, 0, gradient.length);
        logDensity = in.readDouble();
    }
}
