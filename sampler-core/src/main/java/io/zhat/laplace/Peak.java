package io.zhat.laplace;

import io.zhat.derivative.Differences;
import io.zhat.derivative.NumericGradient;
import io.zhat.linalg.Cholesky;
import io.zhat.linalg.Matrices;
import io.zhat.linalg.SymmetricEigen;
import io.zhat.model.Density;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The shape of a log density around a point near its top: a maximum and its curvature, or why there is none. */
final class Peak {
    enum Shape {
        /** A maximum with a Hessian that is negative definite. */
        SMOOTH,
        /** Some direction has no curvature. */
        FLAT,
        /** The curvature grows as the step shrinks: a kink, or an edge beyond which there is no mass. */
        SHARP,
        /** The density still rises. */
        RISING
    }

    private static final int MAX_ROUNDS = 12;
    private static final int NEWTON_STEPS = 10;

    /** With a smaller share of its curvature left by the coordinates before it, a coordinate is lost in rounding. */
    private static final double LEAST_PIVOT = 1e-11;

    Shape shape = Shape.RISING;
    double[] point;
    double height;

    /** Minus the Hessian. Its inverse is the covariance. */
    double[][] precision = {};

    /** For each coordinate, about a hundredth of its spread given the others. */
    final double[] steps;

    /** The coordinates that are to blame for a shape that is not smooth. */
    int[] culprits = {};

    /** Goes on from {@code start} by Newton's method. */
    Peak(Density density, boolean hasGradient, double[] start) {
        point = start.clone();
        height = density.logDensity(point);
        steps = new double[point.length];
        for (int round = 0; round < MAX_ROUNDS && chooseSteps(density); round++) {
            Density smooth = hasGradient
                    ? density
                    : new NumericGradient(
                            density, Arrays.stream(steps).map(step -> step / 4).toArray());
            Optional<Cholesky> factor = measureCurvature(smooth);
            if (factor.isEmpty()) {
                return;
            }
            if (newton(smooth, factor.get()) < 1e-5) {
                shape = Shape.SMOOTH;
                return;
            }
        }
    }

    /**
     * Returns the log integral of the normal approximation. The height comes from the density with the Jacobian, which
     * turns the volume on the unconstrained scale into that on the declared one.
     */
    double logIntegral(Density withJacobian) {
        double logDeterminant = Cholesky.of(precision).orElseThrow().logDeterminant();
        return withJacobian.logDensity(point) + 0.5 * (point.length * PortableMath.log(2 * Math.PI) - logDeterminant);
    }

    /** Returns whether another point is within one standard deviation. */
    boolean isNear(double[] other) {
        double[] gap = other.clone();
        Simd.axpy(-1, point, 0, gap, 0, gap.length);
        return Simd.dot(gap, Matrices.times(precision, gap)) < 1;
    }

    private boolean chooseSteps(Density density) {
        double wanted = Math.max(1e-4, 1e6 * Math.ulp(height));
        for (int i = 0; i < point.length; i++) {
            double step = steps[i] > 0 ? steps[i] : 1e-3 * Math.max(1, Math.abs(point[i]));
            while (bend(density, i, step) < wanted && step < 1e30) {
                step *= 2;
            }
            while (bend(density, i, step) > 4 * wanted && step > 16 * Math.ulp(point[i]) && step > 1e-100) {
                step /= 2;
            }
            steps[i] = step;
            // A parabola's bend falls to a quarter when the step is halved, and a kink's only to a half.
            double bend = bend(density, i, step);
            double ratio = bend(density, i, 2 * step) / bend;
            if (step >= 1e30 || !(ratio > 3 && ratio < 6)) {
                boolean far = step > 1e-3 * Math.max(1, Math.abs(point[i]));
                double rise = Math.max(shifted(density, point, i, step), shifted(density, point, i, -step)) - height;
                boolean level = Double.isFinite(ratio) ? ratio >= 6 || step >= 1e30 : far;
                shape = far && rise > wanted ? Shape.RISING : level ? Shape.FLAT : Shape.SHARP;
                culprits = new int[] {i};
                return false;
            }
        }
        return true;
    }

    private double bend(Density density, int i, double step) {
        return 2 * height - shifted(density, point, i, step) - shifted(density, point, i, -step);
    }

    static double shifted(Density density, double[] point, int i, double step) {
        double[] moved = point.clone();
        moved[i] += step;
        return density.logDensity(moved);
    }

    /** Differences the gradient at two steps, which cancels their leading error and shows whether they agree. */
    private Optional<Cholesky> measureCurvature(Density density) {
        double[][] fine = curvature(density, 1);
        double[][] coarse = curvature(density, 2);
        int size = point.length;
        precision = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                precision[i][j] = (4 * (fine[i][j] + fine[j][i]) - (coarse[i][j] + coarse[j][i])) / 6;
            }
        }
        Optional<Cholesky> factor = Cholesky.of(precision)
                .filter(l -> IntStream.range(0, size)
                        .allMatch(i -> l.get(i, i) * l.get(i, i) > LEAST_PIVOT * precision[i][i]));
        if (factor.isEmpty()) {
            blameWeakestDirection();
        }
        return factor;
    }

    private double[][] curvature(Density density, int stretch) {
        BiConsumer<double[], double[]> downhill = (at, slope) -> {
            boolean finite = Double.isFinite(density.logDensity(at, slope));
            Arrays.setAll(slope, k -> finite ? -slope[k] : Double.NaN);
        };
        double[][] rows = new double[point.length][];
        Arrays.setAll(rows, i -> Differences.slopes(downhill, point.length, point, i, stretch * steps[i]));
        return rows;
    }

    private void blameWeakestDirection() {
        double[][] scaled = new double[point.length][point.length];
        for (int i = 0; i < point.length; i++) {
            for (int j = 0; j < point.length; j++) {
                scaled[i][j] = precision[i][j] / Math.sqrt(Math.abs(precision[i][i] * precision[j][j]));
            }
        }
        SymmetricEigen eigen = SymmetricEigen.of(scaled);
        double[] direction = eigen.vector(0);
        double largest = Arrays.stream(direction).map(Math::abs).max().orElseThrow();
        culprits = IntStream.range(0, point.length)
                .filter(i -> Math.abs(direction[i]) > largest / 4)
                .toArray();
        shape = Math.abs(eigen.value(0)) < 1e-4 ? Shape.FLAT : Double.isNaN(largest) ? Shape.SHARP : Shape.RISING;
    }

    /** Steps with one Hessian, and returns the length of the first step in standard deviations. */
    private double newton(Density density, Cholesky factor) {
        double first = 0;
        double[] gradient = new double[point.length];
        for (int k = 0; k < NEWTON_STEPS; k++) {
            density.logDensity(point, gradient);
            double[] step = gradient.clone();
            factor.solve(step);
            double length = Math.sqrt(Math.abs(Simd.dot(step, gradient)));
            first = k == 0 ? length : first;
            if (!advance(density, step) || length < 1e-9) {
                break;
            }
        }
        return first;
    }

    private boolean advance(Density density, double[] step) {
        for (int halvings = 0; halvings < 20; halvings++) {
            double[] trial = point.clone();
            Simd.axpy(Math.scalb(1.0, -halvings), step, 0, trial, 0, trial.length);
            double value = density.logDensity(trial);
            // Next to the top, the gradient still knows the way where the height is lost in rounding.
            if (value >= height - 1e-10 - 1e3 * Math.ulp(height)) {
                point = trial;
                height = value;
                return true;
            }
        }
        return false;
    }
}
