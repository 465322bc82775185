package io.zhat.optimize;

import io.zhat.model.Density;
import io.zhat.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Maximises a log density by limited-memory BFGS (Nocedal 1980), with the diagonal scaling of Gilbert and Lemarechal
 * (1989) and a line search that backs away from points where the density is not finite.
 */
public final class Lbfgs {
    private static final int MEMORY = 8;
    private static final int MAX_TRIALS = 50;
    private static final double SUFFICIENT_GAIN = 1e-4;
    private static final double SUFFICIENT_FLATTENING = 0.9;

    private final Density density;
    private final List<Secant> secants = new ArrayList<>();
    private final double[] variances;
    private final double[] direction;
    private double[] point;
    private double[] gradient;
    private double logDensity;

    /** A step, the fall of the gradient over it, and their inner product. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Secant(double[] step, double[] fall, double curvature) {}

    /** Starts at a copy of {@code start}, with one evaluation. */
    public Lbfgs(Density density, double[] start) {
        this.density = density;
        point = start.clone();
        gradient = new double[start.length];
        logDensity = density.logDensity(point, gradient);
        direction = new double[start.length];
        variances = new double[start.length];
        Arrays.fill(variances, 1);
        aim();
    }

    /** Steps until {@link #expectedGain()} is at most {@code tolerance}, and returns whether it got there. */
    public boolean maximise(int maxSteps, double tolerance) {
        for (int i = 0; i < maxSteps; i++) {
            if (!step() || expectedGain() <= tolerance) {
                break;
            }
        }
        return expectedGain() <= tolerance;
    }

    /** Moves uphill once. Returns false, and stays, if the line search finds no higher point. */
    public boolean step() {
        double slope = Simd.dot(gradient, direction);
        if (!(slope > 0 && Double.isFinite(slope) && Double.isFinite(logDensity))) {
            return false;
        }
        double length = secants.isEmpty() ? Math.min(1, 1 / Math.sqrt(Simd.dot(direction, direction))) : 1;
        double[] trial = new double[point.length];
        double[] trialGradient = new double[point.length];
        boolean overshot = false;
        for (int i = 0; i < MAX_TRIALS; i++) {
            System.arraycopy(point, 0, trial, 0, point.length);
            Simd.axpy(length, direction, 0, trial, 0, trial.length);
            double value = density.logDensity(trial, trialGradient);
            double newSlope = Simd.dot(trialGradient, direction);
            double gain = value - logDensity;
            if (!Double.isFinite(gain + newSlope) || gain < SUFFICIENT_GAIN * length * slope) {
                // The top of the parabola through what is known, kept within bounds.
                double top = 0.5 * slope * length / (slope * length - gain);
                length *= top > 0.1 ? Math.min(top, 0.5) : 0.1;
                overshot = true;
            } else if (newSlope > SUFFICIENT_FLATTENING * slope && !overshot && i < MAX_TRIALS / 2) {
                length *= 3;
            } else {
                moveTo(trial, trialGradient, value);
                return true;
            }
        }
        return false;
    }

    /** Returns the current point, which the caller must not change. */
    public double[] point() {
        return point;
    }

    /** Returns the gradient at the current point, which the caller must not change. */
    public double[] gradient() {
        return gradient;
    }

    public double logDensity() {
        return logDensity;
    }

    /** Returns how far the log density would still rise if it were the quadratic that the steps so far suggest. */
    public double expectedGain() {
        return Double.isFinite(logDensity) ? 0.5 * Simd.dot(gradient, direction) : Double.POSITIVE_INFINITY;
    }

    /** Returns a rough diagonal of minus the inverse Hessian. */
    public double[] variances() {
        return variances.clone();
    }

    private void moveTo(double[] next, double[] nextGradient, double value) {
        double[] step = next.clone();
        double[] fall = gradient.clone();
        Simd.axpy(-1, point, 0, step, 0, step.length);
        Simd.axpy(-1, nextGradient, 0, fall, 0, fall.length);
        double curvature = Simd.dot(step, fall);
        if (curvature > 1e-12 * Math.sqrt(Simd.dot(step, step) * Simd.dot(fall, fall))) {
            if (secants.size() == MEMORY) {
                secants.remove(0);
            }
            secants.add(new Secant(step, fall, curvature));
            rescale(step, fall, curvature);
        }
        point = next;
        gradient = nextGradient;
        logDensity = value;
        aim();
    }

    private void rescale(double[] step, double[] fall, double curvature) {
        double fallNorm = 0;
        double stepNorm = 0;
        for (int i = 0; i < variances.length; i++) {
            fallNorm += fall[i] * fall[i] * variances[i];
            stepNorm += step[i] * step[i] / variances[i];
        }
        for (int i = 0; i < variances.length; i++) {
            double share = step[i] * step[i] / variances[i] / stepNorm;
            double updated = curvature / (fallNorm * (1 - share) / variances[i] + fall[i] * fall[i]);
            if (updated > 0 && updated < Double.POSITIVE_INFINITY) {
                variances[i] = updated;
            }
        }
    }

    /** Returns the steps that are remembered, which the caller must not change. */
    public List<double[]> steps() {
        return secants.stream().map(Secant::step).toList();
    }

    /** Returns the fall of the gradient over each of those. */
    public List<double[]> falls() {
        return secants.stream().map(Secant::fall).toList();
    }

    private void aim() {
        System.arraycopy(gradient, 0, direction, 0, direction.length);
        multiplyByCovariance(direction);
    }

    /** Multiplies a vector by minus the inverse Hessian that the steps suggest. This is the two-loop recursion. */
    public void multiplyByCovariance(double[] vector) {
        int n = vector.length;
        double[] weights = new double[secants.size()];
        for (int k = weights.length - 1; k >= 0; k--) {
            Secant secant = secants.get(k);
            weights[k] = Simd.dot(secant.step(), vector) / secant.curvature();
            Simd.axpy(-weights[k], secant.fall(), 0, vector, 0, n);
        }
        for (int i = 0; i < n; i++) {
            vector[i] *= variances[i];
        }
        for (int k = 0; k < weights.length; k++) {
            Secant secant = secants.get(k);
            double weight = weights[k] - Simd.dot(secant.fall(), vector) / secant.curvature();
            Simd.axpy(weight, secant.step(), 0, vector, 0, n);
        }
    }
}
