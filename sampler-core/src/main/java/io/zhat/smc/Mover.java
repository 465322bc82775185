package io.zhat.smc;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.MixtureSampler;
import io.zhat.importance.Whitening;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;

/**
 * Moves that leave a tempered density invariant, for one thread.
 *
 * <p>A local move draws a component k of the geometry with its responsibility r(k | x), and runs Hamiltonian dynamics,
 * or a random walk, on that component's noise. There a funnel or a narrow mode is as round as a standard normal.
 * The factor r(k | x') / r(k | x) in the acceptance keeps the draw of k fair.
 */
final class Mover {
    /** Steps are log-uniform over this range about the typical one, so that regions of any scale get some that suit. */
    private static final double LOG_LEAST_STEP = -1.0;

    private static final double LOG_STEP_RANGE = 1.4;
    private static final double DIVERGENCE = 200;

    private final boolean hamiltonian;
    private final CountingDensity target;
    private final MixtureSampler reference;
    private final Particle proposal;
    private final double[] start;
    private final double[] noise;
    private final double[] momentum;
    private final double[] gradient;
    private final double[] force;

    /** Sums since they were last cleared, for tuning: acceptances, and how much of a fresh draw each move was worth. */
    double accepted;

    double travelled;

    Mover(Model model, Mixture reference) {
        hamiltonian = model.hasGradient();
        target = new CountingDensity(model.newDensity());
        this.reference = reference.newSampler(model);
        proposal = new Particle(model);
        start = new double[model.dimension()];
        noise = new double[start.length];
        momentum = new double[start.length];
        gradient = new double[start.length];
        force = new double[start.length];
    }

    Work work() {
        return target.work();
    }

    MixtureSampler geometry(Stage stage) {
        Mixture own = stage.geometry();
        return own == null ? reference : own.newFittedSampler();
    }

    void drawFromReference(Particle particle, RandomStream random) {
        reference.draw(random, particle.point);
        evaluate(particle);
    }

    /** Makes all of a stage's moves. */
    void advance(Particle particle, Stage stage, MixtureSampler geometry, RandomStream random) {
        if (stage.geometry() == null) {
            jump(particle, stage.beta(), random);
        }
        for (int move = 0; move < stage.moves(); move++) {
            move(particle, stage, geometry, random);
        }
    }

    /** Proposes a fresh draw from the reference, which may lie in another mode. */
    void jump(Particle particle, double beta, RandomStream random) {
        drawFromReference(proposal, random);
        if (random.nextDouble() < Math.exp(beta * (proposal.logRatio() - particle.logRatio()))) {
            particle.set(proposal);
        }
    }

    void move(Particle particle, Stage stage, MixtureSampler geometry, RandomStream random) {
        int k = 0;
        double responsibility = 1;
        if (geometry.size() > 1) {
            geometry.logDensity(particle.point);
            k = geometry.drawResponsible(random);
            responsibility = geometry.responsibility(k);
        }
        Whitening map = geometry.part(k);
        double before = particle.logDensity(stage.beta()) + map.whiten(particle.point, start);
        double step = stage.step() * Math.exp(LOG_LEAST_STEP + LOG_STEP_RANGE * random.nextDouble());
        for (int i = 0; i < noise.length; i++) {
            noise[i] = start[i];
            momentum[i] = random.nextNormal();
        }
        double logAcceptance =
                hamiltonian ? integrate(particle, stage, map, step, before) : walk(stage, map, step) - before;
        double acceptance = Math.exp(logAcceptance);
        if (acceptance > 0 && geometry.size() > 1) {
            geometry.logDensity(proposal.point);
            acceptance *= geometry.responsibility(k) / responsibility;
        }
        if (random.nextDouble() < acceptance) {
            particle.set(proposal);
            Simd.axpy(-1, start, 0, noise, 0, noise.length);
            accepted++;
            travelled += Math.min(1, Simd.dot(noise, noise) / (2 * noise.length));
        }
    }

    private double walk(Stage stage, Whitening map, double step) {
        Simd.axpy(step, momentum, 0, noise, 0, noise.length);
        double logVolume = map.colour(noise, proposal.point);
        evaluate(proposal);
        return proposal.logDensity(stage.beta()) + logVolume;
    }

    /** Leapfrog; returns the fall in energy. */
    private double integrate(Particle particle, Stage stage, Whitening map, double step, double logDensity) {
        double initial = logDensity - 0.5 * Simd.dot(momentum, momentum);
        double current = initial;
        double highest = initial;
        double lowest = initial;
        setForce(particle, stage.beta(), map);
        for (int leap = 0; leap < stage.leapfrogs(); leap++) {
            Simd.axpy(step / 2, force, 0, momentum, 0, force.length);
            double reached = walk(stage, map, step);
            if (!Double.isFinite(reached)) {
                return LogSpace.ZERO;
            }
            setForce(proposal, stage.beta(), map);
            Simd.axpy(step / 2, force, 0, momentum, 0, force.length);
            current = reached - 0.5 * Simd.dot(momentum, momentum);
            highest = Math.max(highest, current);
            lowest = Math.min(lowest, current);
            // The range of the energy is the same from either end of a path, so giving up on it keeps detailed balance.
            if (!(highest - lowest < DIVERGENCE)) {
                return LogSpace.ZERO;
            }
        }
        return current - initial;
    }

    private void setForce(Particle at, double beta, Whitening map) {
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] = (1 - beta) * at.referenceGradient[i] + beta * at.targetGradient[i];
        }
        map.pullBack(noise, gradient, force);
    }

    void evaluate(Particle at) {
        at.logReference = evaluate(reference, at.point, at.referenceGradient);
        at.logTarget = Double.isFinite(at.logReference) ? evaluate(target, at.point, at.targetGradient) : LogSpace.ZERO;
    }

    private double evaluate(Density density, double[] point, double[] into) {
        return hamiltonian ? density.logDensity(point, into) : density.logDensity(point);
    }
}
