package io.zhat.importance;

import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fits the coordinates' {@link Conditional}s one at a time, by maximum likelihood.
 *
 * <p>Gradients g serve as control variates: E[g] = 0 and E[g r] = -1 for the residual r, whatever the earlier
 * coordinates (Stein's identity). Where the conditional is normal they remove all sampling noise, which is what lets a
 * few hundred points fit thousands of coordinates.
 */
final class ConditionalFit {

    /** Mean and scale are fitted in turn, and mostly settle in two or three passes. */
    private static final int MAX_PASSES = 8;

    private final Columns columns;
    private final SharedCoordinates shared;
    private final boolean controlled;
    private final double[] weights;
    private final double[][] parentDeviations;
    private final double[][] basis;
    private final double[] residuals;
    private final double[] scales;
    private final double[] work;

    private int position;
    private double logScale;
    private int parent;
    private double slope;
    private Tail tail = Tail.NORMAL;

    /** Stein's identity holds, and {@code controlled} may be set, only if the gradients are of these points' density. */
    ConditionalFit(Columns columns, SharedCoordinates shared, boolean controlled) {
        this.columns = columns;
        this.shared = shared;
        this.controlled = controlled;
        weights = columns.weights;
        parentDeviations = new double[shared.scaleParents][];
        Arrays.setAll(parentDeviations, k -> columns.deviations(column(k)));
        basis = new double[shared.meanParents + 1][weights.length];
        residuals = new double[weights.length];
        scales = new double[weights.length];
        work = new double[weights.length];
    }

    Conditional fit(int at) {
        position = at;
        System.arraycopy(column(at), 0, residuals, 0, residuals.length);
        fitScale();
        double[] coefficients;
        int passes = 0;
        double change;
        do {
            double before = logScale;
            coefficients = fitMean();
            fitScale();
            change = Math.abs(logScale - before);
        } while (++passes < MAX_PASSES && change > 0.03);
        double[] row = Arrays.copyOfRange(coefficients, 1, coefficients.length);
        return new Conditional(coefficients[0], row, logScale, parent, slope, tail, fitSkew());
    }

    /** The control variate of the third Hermite polynomial is g s (e^2 - 1) + 2 e. Without it, noise would swamp the fit. */
    private @Nullable Skew fitSkew() {
        double control = control();
        if (control == 0) {
            return null;
        }
        for (int i = 0; i < weights.length; i++) {
            double e = residuals[i] / scales[i];
            work[i] = e * (e * e - 3) + control * (gradient(i) * scales[i] * (e * e - 1) + 2 * e);
        }
        double skewness = columns.mean(work);
        double[] deviations = columns.deviations(work);
        double noise = Simd.dot(deviations, deviations) / columns.effectiveSize;
        return skewness * skewness > Math.max(4 * noise, 1e-4) ? Skew.matching(skewness) : null;
    }

    private double[] column(int at) {
        return columns.values[shared.order[at]];
    }

    /** Starts from a regression of log |r|, which no outlier can upset, and refines that by Fisher scoring. */
    private void fitScale() {
        double[] logSizes = columns.logSizes(residuals);
        double[] deviations = columns.deviations(logSizes);
        parent = 0;
        slope = 0;
        double strongest = 0;
        for (int k = 0; k < Math.min(position, shared.scaleParents); k++) {
            double dependence = columns.dependence(deviations, parentDeviations[k]);
            if (dependence > strongest) {
                strongest = dependence;
                parent = k;
                slope = Simd.dot(deviations, parentDeviations[k]) / Simd.dot(parentDeviations[k], parentDeviations[k]);
            }
        }
        logScale = columns.mean(logSizes) - slope * columns.mean(column(parent)) - Tail.NORMAL.meanLogSize();
        setScales();
        chooseTail();
        for (int step = 0; step < 3; step++) {
            if (slope == 0 && step == 1) {
                seekFaintSlope();
            }
            scoreScale();
        }
    }

    /** One coordinate without its slope would close the neck of a funnel, so gradients get a second, keener look. */
    private void seekFaintSlope() {
        if (position == 0 || shared.scaleParents == 0 || columns.gradients.length == 0 || tail != Tail.NORMAL) {
            return;
        }
        setScaleScores(bestControl());
        double[] deviations = columns.deviations(work);
        if (columns.dependence(deviations, parentDeviations[0]) > 0) {
            slope = Simd.dot(deviations, parentDeviations[0]) / Simd.dot(parentDeviations[0], parentDeviations[0]) / 2;
            logScale -= slope * columns.mean(column(0));
            setScales();
        }
    }

    private void chooseTail() {
        double second = 0;
        double fourth = 0;
        for (int i = 0; i < weights.length; i++) {
            work[i] = residuals[i] / scales[i];
            second += weights[i] * work[i] * work[i];
            fourth += weights[i] * work[i] * work[i] * work[i] * work[i];
        }
        tail = Tail.NORMAL;
        if (fourth < (3.3 + 10 / Math.sqrt(columns.effectiveSize)) * second * second) {
            logScale += 0.5 * PortableMath.log(second);
        } else {
            double best = LogSpace.ZERO;
            for (Tail candidate : Tail.values()) {
                double shift = Tail.NORMAL.meanLogSize() - candidate.meanLogSize();
                double inverse = PortableMath.exp(-shift);
                double likelihood = -shift;
                for (int i = 0; i < weights.length; i++) {
                    likelihood += weights[i] * candidate.logDensity(work[i] * inverse);
                }
                if (likelihood > best) {
                    best = likelihood;
                    tail = candidate;
                }
            }
            logScale += Tail.NORMAL.meanLogSize() - tail.meanLogSize();
        }
        setScales();
    }

    private void setScaleScores(double control) {
        for (int i = 0; i < weights.length; i++) {
            double e = residuals[i] / scales[i];
            work[i] = tail.weight(e) * e * e - 1 + (control > 0 ? control * (gradient(i) * residuals[i] + 1) : 0);
        }
    }

    private void scoreScale() {
        setScaleScores(control());
        logScale += limited(columns.mean(work) / tail.scaleInformation());
        if (slope != 0) {
            double[] earlier = parentDeviations[parent];
            double spread = Math.sqrt(Simd.dot(earlier, earlier));
            double step =
                    limited(Simd.dot(columns.deviations(work), earlier) / spread / tail.scaleInformation()) / spread;
            slope += step;
            logScale -= step * columns.mean(column(parent));
        }
        setScales();
    }

    /** Weighted least squares by Gram-Schmidt. Directions within twice their noise are dropped. */
    private double[] fitMean() {
        int size = Math.min(position, shared.meanParents) + 1;
        double control = control();
        double[] own = column(position);
        for (int i = 0; i < weights.length; i++) {
            basis[0][i] = Math.sqrt(weights[i] * tail.weight(residuals[i] / scales[i])) / scales[i];
            work[i] = basis[0][i] * (own[i] + (control > 0 ? control * scales[i] * scales[i] * gradient(i) : 0));
        }
        for (int k = 1; k < size; k++) {
            double[] earlier = column(k - 1);
            for (int i = 0; i < weights.length; i++) {
                basis[k][i] = basis[0][i] * earlier[i];
            }
        }
        double[][] overlaps = new double[size][size];
        double[] coefficients = new double[size];
        double noise = (1 - control) / columns.effectiveSize;
        for (int k = 0; k < size; k++) {
            double norm = Simd.dot(basis[k], basis[k]);
            if (norm > 0) {
                for (int later = k + 1; later < size; later++) {
                    overlaps[k][later] = removeProjection(basis[k], norm, basis[later]);
                }
                double coefficient = removeProjection(basis[k], norm, work);
                coefficients[k] = k == 0 || coefficient * coefficient * norm > 4 * noise ? coefficient : 0;
            }
        }
        System.arraycopy(own, 0, residuals, 0, own.length);
        for (int k = size - 1; k >= 0; k--) {
            coefficients[k] -= Simd.dot(overlaps[k], k + 1, coefficients, k + 1, size - k - 1);
            if (k > 0) {
                Simd.axpy(-coefficients[k], column(k - 1), 0, residuals, 0, own.length);
            }
        }
        for (int i = 0; i < own.length; i++) {
            residuals[i] -= coefficients[0];
        }
        return coefficients;
    }

    private double control() {
        // Under a funnel's scale the gradients are always used, for its neck needs the mean more exactly than points
        // give
        // it.
        if (columns.gradients.length == 0 || tail != Tail.NORMAL || (!controlled && slope == 0)) {
            return 0;
        }
        return bestControl();
    }

    /** Returns the multiple of the control variate that leaves the least noise. */
    private double bestControl() {
        double variance = 0;
        for (int i = 0; i < weights.length; i++) {
            double scaled = gradient(i) * scales[i];
            variance += weights[i] * scaled * scaled;
        }
        return Math.min(1, 1 / variance);
    }

    private double gradient(int i) {
        return columns.gradients[shared.order[position]][i];
    }

    private void setScales() {
        if (slope == 0) {
            Arrays.fill(scales, PortableMath.exp(logScale));
        } else {
            Arrays.fill(scales, logScale);
            Simd.axpy(slope, column(parent), 0, scales, 0, scales.length);
            Simd.exp(scales, 0, scales, 0, scales.length);
        }
    }

    private static double removeProjection(double[] direction, double norm, double[] vector) {
        double coefficient = Simd.dot(direction, vector) / norm;
        Simd.axpy(-coefficient, direction, 0, vector, 0, vector.length);
        return coefficient;
    }

    private static double limited(double step) {
        return Math.max(-0.5, Math.min(0.5, step));
    }
}
