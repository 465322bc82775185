package io.zhat.slice;

import io.zhat.importance.Proposal;
import io.zhat.importance.ReferenceSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Moves that leave a tilted reference invariant, for one thread.
 *
 * <p>A move first proposes fresh draws of the geometry, which may lie in other modes, and then sweeps. A sweep draws a
 * component k with its responsibility r(k | x), and slice samples the density times r(k | x) in that component's whitened
 * coordinates: along a great circle and along the radius, as in polar slice sampling, and along a few axes. On a round
 * contour the first two make a fresh draw in any dimension, where straight lines take as many moves as dimensions.
 */
public final class SliceMoves {
    /** A slice of a standard normal is seldom wider than this, and each halving of an interval costs one evaluation. */
    private static final double WIDTH = 6;

    /** So many shrinks leave e^-50 of an interval; only a density that changes between calls gets there. */
    private static final int MOST_SHRINKS = 100;

    /** A sweep has one axis move for so many dimensions, which then cost about as much as its other moves at d = 16. */
    private static final int DIMENSIONS_PER_AXIS = 8;

    /** Where the geometry fits, so many proposals renew most walkers; where it does not, they add little to a sweep. */
    private static final int JUMPS = 2;

    private final CountingDensity target;
    private final Proposal.Sampler reference;
    private final Walker trial;
    private final double[] start;
    private final double[] noise;
    private final double[] trialNoise;
    private final double[] tangent;

    /** The log of the Jacobian times the responsibility, at {@link #noise}. */
    private double logFactor;

    public SliceMoves(Model model, Proposal reference) {
        target = new CountingDensity(model.newDensity());
        this.reference = reference.newSampler(model);
        start = new double[model.dimension()];
        noise = new double[start.length];
        trialNoise = new double[start.length];
        tangent = new double[start.length];
        trial = newWalker();
    }

    public Work work() {
        return target.work();
    }

    /** Returns a walker that has no mass until it is given a draw. */
    public Walker newWalker() {
        return new Walker(new double[start.length]);
    }

    /** Draws from the reference, and returns whether the target has mass there. If not, the walker stays as it is. */
    public boolean draw(Walker walker, RandomStream random) {
        reference.draw(random, trial.point);
        evaluateTrial();
        if (trial.hasMass()) {
            walker.set(trial);
        }
        return trial.hasMass();
    }

    /** Takes over a walker from the moves of another reference. */
    public void adopt(Walker walker) {
        walker.logReference = reference.logDensity(walker.point);
    }

    /** Makes one move. The number of sweeps is {@code sweeps} on average. */
    public void move(Walker walker, Tilt tilt, ReferenceSampler geometry, double sweeps, RandomStream random) {
        jump(walker, tilt, geometry, random);
        for (int left = (int) (sweeps + random.nextDouble()); left > 0; left--) {
            sweep(walker, tilt, geometry, random);
        }
    }

    /** Makes one sweep, and returns how far it went: the squared distance over that between two draws, at most 1. */
    double sweep(Walker walker, Tilt tilt, ReferenceSampler geometry, RandomStream random) {
        logFactor = PortableMath.log(geometry.select(walker.point, random)) + geometry.whiten(walker.point, noise);
        if (!Double.isFinite(logFactor + walker.logDensity(tilt))) {
            return 0;
        }
        System.arraycopy(noise, 0, start, 0, noise.length);
        Sweep sweep = new Sweep(walker, tilt, geometry, random);
        if (noise.length > 1) {
            sweep.alongGreatCircle();
        }
        sweep.alongRadius();
        for (int axis = 0; axis <= (noise.length - 1) / DIMENSIONS_PER_AXIS; axis++) {
            sweep.alongAxis(random.nextInt(noise.length));
        }
        Simd.axpy(-1, noise, 0, start, 0, noise.length);
        return Math.min(1, Simd.dot(start, start) / (2 * noise.length));
    }

    /** Makes independence Metropolis proposals, and returns whether one was accepted. */
    boolean jump(Walker walker, Tilt tilt, ReferenceSampler geometry, RandomStream random) {
        double logWeight = walker.logDensity(tilt) - geometry.logDensity(walker.point);
        boolean accepted = false;
        for (int i = 0; i < JUMPS; i++) {
            geometry.draw(random, trial.point);
            evaluateTrial();
            double height = trial.logDensity(tilt);
            double proposed = Double.isFinite(height) ? height - geometry.logDensity(trial.point) : height;
            if (random.nextDouble() < PortableMath.exp(proposed - logWeight)) {
                walker.set(trial);
                logWeight = proposed;
                accepted = true;
            }
        }
        return accepted;
    }

    private void evaluateTrial() {
        trial.logReference = reference.logDensity(trial.point);
        trial.logTarget =
                Double.isFinite(trial.logReference) ? target.logDensity(trial.point) : Double.NEGATIVE_INFINITY;
    }

    /** The slice moves of one walker in the selected component. */
    private final class Sweep {
        private final Walker walker;
        private final Tilt tilt;
        private final ReferenceSampler geometry;
        private final RandomStream random;

        Sweep(Walker walker, Tilt tilt, ReferenceSampler geometry, RandomStream random) {
            this.walker = walker;
            this.tilt = tilt;
            this.geometry = geometry;
            this.random = random;
        }

        void alongGreatCircle() {
            double squaredRadius = Simd.dot(noise, noise);
            Arrays.setAll(tangent, i -> random.nextNormal());
            Simd.axpy(-Simd.dot(tangent, noise) / squaredRadius, noise, 0, tangent, 0, noise.length);
            double stretch = Math.sqrt(squaredRadius / Simd.dot(tangent, tangent));
            shrink(2 * Math.PI, angle -> {
                double cos = PortableMath.cos(angle);
                double sin = stretch * PortableMath.sin(angle);
                Arrays.setAll(trialNoise, i -> cos * noise[i] + sin * tangent[i]);
                return 0;
            });
        }

        /** The log radius of a standard normal has a spread of 1 / sqrt(2 d). */
        void alongRadius() {
            shrink(WIDTH / Math.sqrt(2.0 * noise.length), logScale -> {
                double scale = PortableMath.exp(logScale);
                Arrays.setAll(trialNoise, i -> scale * noise[i]);
                return noise.length * logScale;
            });
        }

        /** The width has a heavy tail, so that a coordinate whose scale the geometry underrates still moves. */
        void alongAxis(int axis) {
            shrink(WIDTH / Math.sqrt(1 - random.nextDouble()), offset -> {
                System.arraycopy(noise, 0, trialNoise, 0, noise.length);
                trialNoise[axis] += offset;
                return 0;
            });
        }

        /**
         * Slice samples a curve from an interval placed at random about 0 (Neal 2003, figure 5).
         *
         * @param curve writes {@link #trialNoise} for a parameter, and returns the log density of the curve's measure
         */
        private void shrink(double width, DoubleUnaryOperator curve) {
            double level = walker.logDensity(tilt) + logFactor + PortableMath.log(1 - random.nextDouble());
            double left = -width * random.nextDouble();
            double right = left + width;
            for (int i = 0; i < MOST_SHRINKS; i++) {
                double at = left + (right - left) * random.nextDouble();
                double logMeasure = curve.applyAsDouble(at);
                double factor = geometry.colour(trialNoise, trial.point);
                evaluateTrial();
                double height = trial.logDensity(tilt) + logMeasure;
                // A responsibility is at most 1, so a point that fails without it need not pay for it.
                if (height + factor >= level) {
                    factor += PortableMath.log(geometry.selectionProbability(trial.point));
                }
                if (height + factor >= level) {
                    walker.set(trial);
                    System.arraycopy(trialNoise, 0, noise, 0, noise.length);
                    logFactor = factor;
                    return;
                } else if (at < 0) {
                    left = at;
                } else {
                    right = at;
                }
            }
        }
    }
}
