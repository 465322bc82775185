package io.zhat.search;

import io.zhat.importance.Component;
import io.zhat.importance.Whitening;
import io.zhat.model.Density;
import io.zhat.optimize.Lbfgs;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.Optional;

/** Fits a normal approximation where an optimiser stopped, and tests that the density does fall away as it says. */
final class Curvature {
    /** Above this, factorising a Hessian takes longer than a second, and the shape has independent coordinates. */
    private static final int MAX_DENSE_DIMENSION = 1200;

    /** So many axes of a shape show whether it fits, without making the test cost as much as the Hessian. */
    private static final int TESTED_AXES = 32;

    /** Newton's method converges quadratically at a true peak, so one that needs more steps is none. */
    private static final int NEWTON_STEPS = 4;

    /** A width this small beside its coordinate has too few digits to be more than rounding. */
    private static final double RESOLUTION = 1e-10;

    /** A step that gains less in log density was under a thirtieth of a standard deviation long. */
    private static final double SETTLED = 5e-4;

    private final Density density;
    private final int dimension;

    Curvature(Density density, int dimension) {
        this.density = density;
        this.dimension = dimension;
    }

    /** Returns the mode at the optimiser's point; absent on a ridge, on a slope, or in the neck of a funnel. */
    Optional<Mode> at(Lbfgs optimiser) {
        double[] point = optimiser.point();
        double top = optimiser.logDensity();
        double[] widths = optimiser.variances();
        for (int i = 0; i < dimension; i++) {
            widths[i] = width(point, top, i, Math.sqrt(widths[i]));
            // A path down an endless neck stops where rounding makes it seem a peak.
            if (!(widths[i] > RESOLUTION * Math.abs(point[i]))) {
                return Optional.empty();
            }
        }
        if (dimension <= MAX_DENSE_DIMENSION) {
            // Short steps give the Hessian. Long ones give an average of it, which a kink or a flat top needs.
            for (double reach : new double[] {1e-3, 1}) {
                Optional<Mode> mode = polished(point, top, widths, reach)
                        .filter(found -> fallsAway(found, 1 + dimension / TESTED_AXES));
                if (mode.isPresent()) {
                    return mode;
                }
            }
        }
        int stride = dimension <= MAX_DENSE_DIMENSION ? 1 : dimension / TESTED_AXES;
        return Optional.of(new Mode(point, Component.diagonal(point, widths), top, false, 0))
                .filter(found -> fallsAway(found, stride));
    }

    /** Returns each coordinate's standard deviation given the others, as if the density were normal; NaN if it has none. */
    double[] widths(Lbfgs optimiser) {
        double[] widths = optimiser.variances();
        Arrays.setAll(widths, i -> width(optimiser.point(), optimiser.logDensity(), i, Math.sqrt(widths[i])));
        return widths;
    }

    /** Returns the distance along an axis at which the density has fallen as a normal's at one sd; NaN if none. */
    private double width(double[] point, double top, int axis, double guess) {
        double[] moved = point.clone();
        double width = guess;
        for (int attempt = 0; attempt < 16; attempt++) {
            moved[axis] = point[axis] + width;
            double fall = 2 * top - density.logDensity(moved);
            moved[axis] = point[axis] - width;
            fall -= density.logDensity(moved);
            double factor = fall > 0 ? Math.max(0.2, Math.min(10, 1 / Math.sqrt(fall))) : 10;
            width *= factor;
            if (factor > 0.6 && factor < 1.6) {
                return width;
            }
        }
        return Double.NaN;
    }

    private double[][] precision(double[] point, double[] widths, double reach) {
        double[][] precision = new double[dimension][dimension];
        double[] moved = point.clone();
        double[] gradient = new double[dimension];
        for (int i = 0; i < dimension; i++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                moved[i] = point[i] + sign * reach * widths[i];
                double factor = Double.isFinite(density.logDensity(moved, gradient))
                        ? -sign / (2 * reach * widths[i])
                        : Double.NaN;
                Simd.axpy(factor, gradient, 0, precision[i], 0, dimension);
            }
            moved[i] = point[i];
        }
        return precision;
    }

    /** Newton steps finish what L-BFGS leaves undone on a badly conditioned problem. Absent if they do not settle. */
    private Optional<Mode> polished(double[] start, double height, double[] widths, double reach) {
        double[] point = start;
        double top = height;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            Optional<Component> shape = Component.normal(point, precision(point, widths, reach));
            if (shape.isEmpty()) {
                break;
            }
            Mode mode = afterNewtonStep(new Mode(point, shape.get(), top, reach < 1, 0));
            if (mode.logDensity() - top < SETTLED) {
                return Optional.of(mode);
            }
            point = mode.top();
            top = mode.logDensity();
        }
        return Optional.empty();
    }

    private Mode afterNewtonStep(Mode mode) {
        Whitening map = new Whitening(mode.shape());
        double[] point = new double[dimension];
        double[] zero = new double[dimension];
        double[] gradient = new double[dimension];
        double[] step = new double[dimension];
        map.colour(zero, point);
        density.logDensity(point, gradient);
        map.pullBack(zero, gradient, step);
        map.colour(step, point);
        double reached = density.logDensity(point);
        return reached > mode.logDensity()
                ? new Mode(point, mode.shape().movedTo(point), reached, mode.isolated(), 0)
                : mode;
    }

    private boolean fallsAway(Mode mode, int stride) {
        Whitening map = new Whitening(mode.shape());
        double[] noise = new double[dimension];
        double[] point = new double[dimension];
        for (int axis = 0; axis < dimension; axis += stride) {
            noise[axis] = 1;
            map.colour(noise, point);
            double one = mode.logDensity() - density.logDensity(point);
            noise[axis] = -1;
            map.colour(noise, point);
            double other = mode.logDensity() - density.logDensity(point);
            noise[axis] = 0;
            if (!(Math.min(one, other) > 0 && Math.min(one, other) < 8 && one + other > 0.2)) {
                return false;
            }
        }
        return true;
    }
}
