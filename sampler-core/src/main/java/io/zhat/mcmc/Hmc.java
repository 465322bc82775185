package io.zhat.mcmc;

import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/**
 * Hamiltonian Monte Carlo (Duane et al. 1987; Neal 2011). The path length is drawn afresh each time, since a fixed one can
 * bring an orbit back to its start. Its scale is that at which trajectories turned back in warm-up.
 */
final class Hmc extends Hamiltonian {
    /** The weight of the newest trajectory in the running mean of path lengths. */
    private static final double MEMORY = 0.1;

    private final int fixedSteps;
    private final boolean jittered;
    private final int mostSteps;
    private final Phase phase;
    private final double[][] momenta;
    private final double[] momentumSum;
    private double turningTime = Math.PI;

    Hmc(Target target, ChainSettings settings) {
        super(target, settings);
        fixedSteps = settings.steps().orElse(0);
        jittered = fixedSteps > 0 && settings.stepSize().isEmpty();
        mostSteps = (1 << settings.maxDepth()) - 1;
        phase = new Phase(target.dimension());
        momenta = new double[2][target.dimension()];
        momentumSum = new double[target.dimension()];
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        travel(drawSteps(mostSteps, random), position, random, report);
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        int limit = Math.min(mostSteps, (1 << Math.min(warmup.depthLimit(), 30)) - 1);
        if (fixedSteps == 0 && iteration % 2 == 0) {
            turningTime += MEMORY * (stepsToTurn(limit, position, random) * stepSize() - turningTime);
        }
        travel(drawSteps(limit, random), position, random, report);
        return learn(position, report);
    }

    /** Half an orbit would only mirror the point, so paths take from a quarter to all of the time to turn. */
    private int drawSteps(int limit, RandomStream random) {
        if (fixedSteps > 0) {
            return fixedSteps;
        }
        double steps = random.nextDouble(0.25, 1) * turningTime / stepSize();
        return (int) Math.max(1, Math.min(limit, Math.ceil(steps)));
    }

    private void travel(int steps, Position position, RandomStream random, Transition report) {
        if (jittered) {
            jitter(random);
        }
        integrator.launch(position, random, phase, momenta[0]);
        double startEnergy = phase.energy;
        boolean arrived = true;
        for (int i = 0; arrived && i < steps; i++) {
            arrived = integrator.step(1, phase, momenta[i & 1], momenta[~i & 1]);
        }
        double logRatio = arrived ? startEnergy - phase.energy : Double.NEGATIVE_INFINITY;
        boolean accepted = MetropolisHastings.accepts(logRatio, random, report);
        if (accepted) {
            position.copyFrom(phase.position);
        }
        double acceptance = report.acceptance();
        integrator.report(0, accepted ? phase.energy : startEnergy, report);
        report.setAcceptance(integrator.hasSplit() ? Math.min(acceptance, report.acceptance()) : acceptance);
        report.setStepSize(stepSize());
    }

    /** Follows a trajectory, which is then discarded, until it starts to come back. */
    private int stepsToTurn(int limit, Position position, RandomStream random) {
        integrator.launch(position, random, phase, momenta[0]);
        System.arraycopy(momenta[0], 0, momentumSum, 0, momentumSum.length);
        for (int i = 0; i < limit; i++) {
            double[] momentum = momenta[~i & 1];
            if (!integrator.step(1, phase, momenta[i & 1], momentum)) {
                return i + 1;
            }
            Simd.axpy(1, momentum, 0, momentumSum, 0, momentumSum.length);
            if (Simd.dot(momentumSum, momentum) < 0) {
                return i + 1;
            }
        }
        return limit;
    }

    @Override
    public void save(StateWriter out) {
        super.save(out);
        out.writeDouble(turningTime);
    }

    @Override
    public void restore(StateReader in) {
        super.restore(in);
        turningTime = in.readDouble();
    }
}
