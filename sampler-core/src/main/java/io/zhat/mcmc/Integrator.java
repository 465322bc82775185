package io.zhat.mcmc;

import io.zhat.adapt.Metric;
import io.zhat.random.RandomStream;
import java.util.Arrays;

/**
 * Builds trajectories from leapfrog steps, and splits a step that changes the energy too much into 2, 4, 8... shorter ones
 * (Bou-Rabee, Carpenter, Kleppe and Liu 2025). So a chain can enter the neck of a funnel without paying for small steps
 * everywhere. A split step counts only if the way back would be split alike, which keeps the trajectory reversible.
 */
final class Integrator {
    /** A rise in energy beyond this is a divergence. */
    private static final double DIVERGENCE = 1000;

    /** A step that changes the energy by more is split. */
    private static final double TOLERANCE = 2;

    private static final int MOST_HALVINGS = 7;
    /** From this many halvings on, a density that is not finite is a wall and no fault of the step. */
    private static final int HALVINGS_AT_A_WALL = 3;

    private final Leapfrog[] leapfrogs;
    private final Phase next;
    private final Phase back;
    private final double[] backMomentum;
    private int mostHalvings;
    private double startEnergy;
    private double weight;
    private double acceptanceSum;
    private int steps;
    private int gradients;
    private boolean divergent;

    Integrator(Target target) {
        Metric identity = Metric.identity(target.dimension());
        leapfrogs = new Leapfrog[MOST_HALVINGS + 1];
        Arrays.setAll(leapfrogs, halvings -> new Leapfrog(target.density(), identity));
        next = new Phase(target.dimension());
        back = new Phase(target.dimension());
        backMomentum = new double[target.dimension()];
    }

    void configure(Metric metric, double stepSize, double curvature, boolean splits) {
        mostHalvings = splits ? MOST_HALVINGS : 0;
        for (int halvings = 0; halvings < leapfrogs.length; halvings++) {
            leapfrogs[halvings].configure(metric, stepSize / (1 << halvings), curvature);
        }
    }

    /** Begins a trajectory: draws {@code momentum} and puts {@code phase} at {@code position}. */
    void launch(Position position, RandomStream random, Phase phase, double[] momentum) {
        for (int i = 0; i < momentum.length; i++) {
            momentum[i] = random.nextNormal();
        }
        leapfrogs[0].place(position, momentum, phase);
        startEnergy = phase.energy;
        acceptanceSum = 0;
        steps = 0;
        gradients = 0;
        divergent = false;
    }

    /** Moves {@code phase} one step, given two different arrays. Returns false if the trajectory must end before it. */
    boolean step(int direction, Phase phase, double[] momentum, double[] newMomentum) {
        steps++;
        gradients++;
        leapfrogs[0].step(direction, phase, momentum, next, newMomentum);
        boolean whole = settles(0, phase, next);
        if (!whole && !split(direction, phase, momentum, newMomentum)) {
            return false;
        }
        double gain = startEnergy - next.energy;
        if (!(gain > -DIVERGENCE)) {
            divergent = true;
            return false;
        }
        // The cap prevents overflow, and binds only far from the typical set.
        weight = Math.exp(gain < 600 ? gain : 600);
        // A split step counts as rejected, or warm-up would lengthen the steps until all were split.
        acceptanceSum += !whole ? 0 : weight < 1 ? weight : 1;
        phase.takeFrom(next);
        return true;
    }

    /** Leaves the coarsest acceptable step in {@code next}, and returns false if it is not reversible. */
    private boolean split(int direction, Phase phase, double[] momentum, double[] newMomentum) {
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
    private boolean settles(int halvings, Phase from, Phase to) {
        return Math.abs(to.energy - from.energy) <= TOLERANCE
                || halvings == mostHalvings
                || (halvings >= HALVINGS_AT_A_WALL && !Double.isFinite(to.energy));
    }

    private void run(int halvings, int direction, Phase from, double[] momentum, Phase to, double[] newMomentum) {
        Leapfrog leapfrog = leapfrogs[halvings];
        leapfrog.step(direction, from, momentum, to, newMomentum);
        int done = 1;
        for (; done < 1 << halvings && Math.abs(to.energy - from.energy) < DIVERGENCE; done++) {
            leapfrog.step(direction, to, newMomentum, to, newMomentum);
        }
        gradients += done;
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
        report.setTrajectory(depth, gradients, divergent, energy);
    }
}
