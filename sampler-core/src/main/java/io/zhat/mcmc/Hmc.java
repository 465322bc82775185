package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.adapt.Tuning;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/**
 * Hamiltonian Monte Carlo (Duane et al. 1987; Neal 2011). The path length is drawn afresh each time, since a fixed one can
 * bring an orbit back to its start. Its scale is that at which trajectories turned back in warm-up.
 */
@Internal
public final class Hmc implements Kernel {
    /** The time to turn is a mean over about ten trajectories, so it follows a metric that is still changing. */
    private static final double MEMORY = 0.1;

    private final Trajectory trajectory;
    private final int fixedSteps;
    private final boolean jittered;
    private final int maxDepth;
    private final PhasePoint phase;
    private final double[][] momenta;
    private final double[] momentumSum;
    private int mostSteps;
    private double turningTime = Math.PI;

    private Hmc(Integrator integrator, int dimension, int fixedSteps, boolean jittered, int maxDepth) {
        this.fixedSteps = fixedSteps;
        this.jittered = jittered;
        this.maxDepth = maxDepth;
        trajectory = new Trajectory(integrator, dimension);
        phase = new PhasePoint(dimension);
        momenta = new double[2][dimension];
        momentumSum = new double[dimension];
    }

    /** Returns the kernel that takes exactly so many steps of the tuned size. */
    public static Hmc withSteps(Integrator integrator, int dimension, int steps) {
        return new Hmc(integrator, dimension, steps, false, 0);
    }

    /** A fixed number of tuned steps can make whole half orbits, so their size is then jittered. */
    static Kernel adaptive(Target target, ChainSettings settings) {
        int steps = settings.steps().orElse(0);
        boolean jittered = steps > 0 && settings.stepSize().isEmpty();
        Kernel hmc = new Hmc(new Leapfrog(target.density()), target.dimension(), steps, jittered, settings.maxDepth());
        return AdaptiveKernel.hamiltonian(hmc, target, settings);
    }

    @Override
    public void tune(Tuning tuning) {
        trajectory.tune(tuning);
        mostSteps = (1 << Math.min(maxDepth, tuning.depthLimit())) - 1;
    }

    /** Measures the time to turn before every other transition, since that costs a trajectory of its own. */
    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        if (fixedSteps == 0 && iteration % 2 == 0) {
            turningTime += MEMORY * (stepsToTurn(position, random) * stepSize() - turningTime);
        }
        return Kernel.super.warmUp(iteration, position, random, report);
    }

    /** Half an orbit would only mirror the point, so paths take from a quarter to all of the time to turn. */
    private int drawSteps(RandomStream random) {
        if (fixedSteps > 0) {
            return fixedSteps;
        }
        double steps = random.nextDouble(0.25, 1) * turningTime / stepSize();
        return (int) Math.max(1, Math.min(mostSteps, Math.ceil(steps)));
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        int steps = drawSteps(random);
        if (jittered) {
            trajectory.shortenSteps(random.nextDouble(0.5, 1));
        }
        trajectory.launch(position, random, phase, momenta[0]);
        double startEnergy = phase.energy;
        boolean arrived = true;
        for (int i = 0; arrived && i < steps; i++) {
            arrived = trajectory.step(1, phase, momenta[i & 1], momenta[~i & 1]);
        }
        double logRatio = arrived ? startEnergy - phase.energy : Double.NEGATIVE_INFINITY;
        boolean accepted = MetropolisHastings.accepts(logRatio, random, report);
        if (accepted) {
            position.copyFrom(phase.position);
        }
        double acceptance = report.acceptance();
        trajectory.report(0, accepted ? phase.energy : startEnergy, report);
        report.setAcceptance(trajectory.hasSplit() ? Math.min(acceptance, report.acceptance()) : acceptance);
    }

    /** Follows a trajectory, which is then discarded, until it starts to come back. */
    private int stepsToTurn(Position position, RandomStream random) {
        trajectory.launch(position, random, phase, momenta[0]);
        System.arraycopy(momenta[0], 0, momentumSum, 0, momentumSum.length);
        for (int i = 0; i < mostSteps; i++) {
            double[] momentum = momenta[~i & 1];
            if (!trajectory.step(1, phase, momenta[i & 1], momentum)) {
                return i + 1;
            }
            Simd.axpy(1, momentum, 0, momentumSum, 0, momentumSum.length);
            if (Simd.dot(momentumSum, momentum) < 0) {
                return i + 1;
            }
        }
        return mostSteps;
    }

    @Override
    public double stepSize() {
        return trajectory.stepSize();
    }

    @Override
    public void save(StateWriter out) {
        out.writeDouble(turningTime);
    }

    @Override
    public void restore(StateReader in) {
        turningTime = in.readDouble();
    }
}
