package io.zhat.smc;

import io.zhat.adapt.Metric;
import io.zhat.adapt.Tuning;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Reference;
import io.zhat.importance.ReferenceSampler;
import io.zhat.mcmc.Hmc;
import io.zhat.mcmc.Kernel;
import io.zhat.mcmc.Leapfrog;
import io.zhat.mcmc.Position;
import io.zhat.mcmc.RandomWalk;
import io.zhat.mcmc.Transition;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.util.MathArrays;

/**
 * Moves that leave a tempered density q^(1 - beta) p^beta invariant, for one thread.
 *
 * <p>A local move selects components of the geometry with their responsibility r(k | x), and makes a step of
 * HMC, or of a random walk, on their noise. There a funnel or a narrow mode is as round as a standard normal. The step is
 * then accepted with probability r(k | x') / r(k | x), which keeps the selection fair (delayed acceptance).
 */
public final class TemperedKernel {
    /** Steps are log-uniform over this range about the typical one, so that regions of any scale get some that suit. */
    private static final double LOG_LEAST_STEP = -1.0;

    private static final double LOG_STEP_RANGE = 1.4;
    /** In the noise of a good fit the target is near a standard normal, on which the integrator is then exact. */
    private static final double CURVATURE = 1;

    /** That integrator is defined for steps below 2. */
    private static final double LONGEST_LEAPFROG = 1.8;

    private final boolean hamiltonian;
    private final CountingDensity target;
    private final ReferenceSampler reference;
    private final Particle proposal;
    private final Whitened whitened;
    private final Map<Integer, Kernel> kernels = new HashMap<>();
    private final Metric identity;
    private final Position position;
    private final Transition transition = new Transition();
    private final double[] start;
    private final double[] gradient;

    /** The tempered density over the noise of the selected components. It leaves the point last evaluated in {@code proposal}. */
    private final class Whitened implements Density {
        ReferenceSampler map = reference;
        double beta;

        @Override
        public double logDensity(double[] noise) {
            double logVolume = map.colour(noise, proposal.point);
            evaluate(proposal);
            double logDensity = proposal.logDensity(beta) + logVolume;
            return Double.isFinite(logDensity) ? logDensity : LogSpace.ZERO;
        }

        @Override
        public double logDensity(double[] noise, double[] noiseGradient) {
            double logDensity = logDensity(noise);
            pullBack(proposal, noiseGradient);
            return logDensity;
        }

        void pullBack(Particle at, double[] noiseGradient) {
            for (int i = 0; i < gradient.length; i++) {
                gradient[i] = (1 - beta) * at.referenceGradient[i] + beta * at.targetGradient[i];
            }
            map.pullBack(gradient, noiseGradient);
        }
    }

    public TemperedKernel(Model model, Reference reference) {
        hamiltonian = model.hasGradient();
        target = new CountingDensity(model.newDensity());
        this.reference = reference.newSampler(model);
        proposal = new Particle(model);
        whitened = new Whitened();
        identity = Metric.identity(model.dimension());
        position = new Position(model.dimension());
        start = new double[model.dimension()];
        gradient = new double[start.length];
    }

    public Work work() {
        return target.work();
    }

    /** Returns what whitens the moves of a stage. */
    public ReferenceSampler geometry(Stage stage) {
        Reference own = stage.geometry();
        return own == null ? reference : own.newFittedSampler();
    }

    public void drawFromReference(Particle particle, RandomStream random) {
        reference.draw(random, particle.point);
        evaluate(particle);
    }

    /** Makes all of a stage's moves. */
    public void advance(Particle particle, Stage stage, ReferenceSampler geometry, RandomStream random) {
        if (stage.geometry() == null) {
            jump(particle, stage.beta(), random);
        }
        for (int move = 0; move < stage.moves(); move++) {
            move(particle, stage, geometry, random);
        }
    }

    /** Proposes a fresh draw from the reference, which may lie in another mode. Returns whether it was accepted. */
    public boolean jump(Particle particle, double beta, RandomStream random) {
        drawFromReference(proposal, random);
        boolean accepted = random.nextDouble() < PortableMath.exp(beta * (proposal.logRatio() - particle.logRatio()));
        if (accepted) {
            particle.set(proposal);
        }
        return accepted;
    }

    /** Makes a local move, and returns how far it went: 0 if it was rejected, and 1 if as far as a fresh draw. */
    public double move(Particle particle, Stage stage, ReferenceSampler geometry, RandomStream random) {
        double selection = geometry.select(particle.point, random);
        whitened.map = geometry;
        whitened.beta = stage.beta();
        double logVolume = geometry.whiten(particle.point, start);
        position.moveTo(start, particle.logDensity(stage.beta()) + logVolume);
        if (hamiltonian) {
            whitened.pullBack(particle, position.gradient());
        }
        double step = stage.step() * PortableMath.exp(LOG_LEAST_STEP + LOG_STEP_RANGE * random.nextDouble());
        Kernel kernel = kernels.computeIfAbsent(stage.leapfrogs(), this::newKernel);
        kernel.tune(Tuning.of(identity, hamiltonian ? Math.min(LONGEST_LEAPFROG, step) : step)
                .withCurvature(CURVATURE));
        kernel.step(position, random, transition);
        double squaredDistance = PortableMath.pow(MathArrays.distance(start, position.point()), 2);
        if (!(squaredDistance > 0 && random.nextDouble() * selection < geometry.selectionProbability(proposal.point))) {
            return 0;
        }
        particle.set(proposal);
        return Math.min(1, squaredDistance / (2 * start.length));
    }

    /** Any reversible kernel will do, if the last point that it evaluates is the one that it accepts. */
    private Kernel newKernel(int leapfrogs) {
        return hamiltonian
                ? Hmc.withSteps(new Leapfrog(whitened), start.length, leapfrogs)
                : new RandomWalk(whitened, start.length);
    }

    /** Evaluates the reference and the target at the particle's point. */
    public void evaluate(Particle at) {
        at.logReference = evaluate(reference, at.point, at.referenceGradient);
        at.logTarget = Double.isFinite(at.logReference) ? evaluate(target, at.point, at.targetGradient) : LogSpace.ZERO;
    }

    private double evaluate(Density density, double[] point, double[] into) {
        return hamiltonian ? density.logDensity(point, into) : density.logDensity(point);
    }
}
