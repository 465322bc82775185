package io.zhat.mcmc;

import io.zhat.adapt.Metric;
import io.zhat.adapt.Tuning;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;

/**
 * Follows an integrator, and splits a step that changes the energy too much into 2, 4, 8... shorter ones
 * (Bou-Rabee, Carpenter, Kleppe and Liu 2025). So a chain can enter the neck of a funnel without paying for small steps
 * everywhere. A split step counts only if the way back would be split alike, which keeps the trajectory reversible.
 */
final class Trajectory {
    /** A rise in energy beyond this is a divergence, as in Stan. */
    private static final double DIVERGENCE = 1000;
    /** A step that changes the energy by more is split. It would lose most of its weight, and a tuned step seldom does. */
    private static final double TOLERANCE = 2;
    /** A step may shrink 128-fold, which follows a funnel down ten units of log variance, at up to 400 gradients. */
    private static final int MOST_HALVINGS = 7;
    /** A density that is still not finite at an eighth of the step is a wall, and no fault of the step. */
    private static final int HALVINGS_AT_A_WALL = 3;

    private final Integrator integrator;
    private final PhasePoint next;
    private final PhasePoint back;
    private final double[] backMomentum;
    private Tuning tuning = Tuning.of(Metric.identity(0), Double.NaN);
    private int mostHalvings;
    private double startEnergy;
    private double weight;
    private double acceptanceSum;
    private int steps;
    private int gradients;
    private boolean divergent;
    private boolean lackedGradient;

    Trajectory(Integrator integrator, int dimension) {
        this.integrator = integrator;
        next = new PhasePoint(dimension);
        back = new PhasePoint(dimension);
        backMomentum = new double[dimension];
    }

    void tune(Tuning newTuning) {
        tuning = newTuning;
        mostHalvings = tuning.splitsSteps() ? MOST_HALVINGS : 0;
        integrator.tune(tuning, 1);
    }

    /** Takes this fraction of the tuned step from now on, and splits none. */
    void shortenSteps(double fraction) {
        mostHalvings = 0;
        integrator.tune(tuning, fraction);
    }

    double stepSize() {
        return tuning.stepSize();
    }

    /** Begins a trajectory: draws {@code momentum} and puts {@code phase} at {@code position}. */
    void launch(Position position, RandomStream random, PhasePoint phase, double[] momentum) {
        for (int i = 0; i < momentum.length; i++) {
            momentum[i] = random.nextNormal();
        }
        integrator.place(position, momentum, phase);
        startEnergy = phase.energy;
        acceptanceSum = 0;
        steps = 0;
        gradients = 0;
        divergent = false;
        lackedGradient = false;
    }

    /** Moves {@code phase} one step, given two different arrays. Returns false if the trajectory must end before it. */
    boolean step(int direction, PhasePoint phase, double[] momentum, double[] newMomentum) {
        steps++;
        gradients++;
        integrator.step(direction, phase, momentum, next, newMomentum);
        boolean whole = settles(0, phase, next);
        if (!whole && !split(direction, phase, momentum, newMomentum)) {
            return false;
        }
        double gain = startEnergy - next.energy;
        if (!(gain > -DIVERGENCE)) {
            divergent = true;
            lackedGradient = lacksOnlyGradient(next);
            return false;
        }
        // The cap prevents overflow, and binds only far from the typical set.
        weight = PortableMath.exp(gain < 600 ? gain : 600);
        // A split step counts as rejected, or warm-up would lengthen the steps until all were split.
        acceptanceSum += !whole ? 0 : weight < 1 ? weight : 1;
        phase.takeFrom(next);
        return true;
    }

    /** Far out, where a step has diverged anyway, an overflow of the gradient tells nothing. */
    private boolean lacksOnlyGradient(PhasePoint phase) {
        Position position = phase.position;
        return phase.logDensity() > -startEnergy - DIVERGENCE
                && !Double.isFinite(Simd.sum(position.gradient(), 0, position.gradient().length));
    }

    /** Leaves the coarsest acceptable step in {@code next}, and returns false if it is not reversible. */
    private boolean split(int direction, PhasePoint phase, double[] momentum, double[] newMomentum) {
        int halvings = 0;
        do {
            halvings++;
            run(halvings, direction, phase, momentum, next, newMomentum);
        } while (!settles(halvings, phase, next));
        if (!(next.energy - startEnergy < DIVERGENCE)) {
            return true;
        }
        for (int coarser = halvings - 1; coarser >= 0; coarser--) {
            run(coarser, -direction, next, newMomentum, back, backMomentum);
            if (settles(coarser, next, back)) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether the search for a number of halvings ends with this attempt. */
    private boolean settles(int halvings, PhasePoint from, PhasePoint to) {
        return Math.abs(to.energy - from.energy) <= TOLERANCE
                || halvings == mostHalvings
                || (halvings >= HALVINGS_AT_A_WALL && !Double.isFinite(to.energy));
    }

    private void run(
            int halvings, int direction, PhasePoint from, double[] momentum, PhasePoint to, double[] newMomentum) {
        integrator.tune(tuning, 1.0 / (1 << halvings));
        integrator.step(direction, from, momentum, to, newMomentum);
        int done = 1;
        for (; done < 1 << halvings && Math.abs(to.energy - from.energy) < DIVERGENCE; done++) {
            integrator.step(direction, to, newMomentum, to, newMomentum);
        }
        gradients += done;
        integrator.tune(tuning, 1);
    }

    /** Returns the density in phase space after the latest step, relative to that at the launch. */
    double weight() {
        return weight;
    }

    boolean hasSplit() {
        return gradients > steps;
    }

    /** Reports the trajectory so far, with the mean acceptance of its steps. */
    void report(int depth, double energy, Transition report) {
        report.setAcceptance(acceptanceSum / steps);
        report.setStepSize(stepSize());
        report.setTrajectory(depth, gradients, divergent, energy);
        report.setSingularPoint(lackedGradient ? next.position.point() : null);
    }
}
