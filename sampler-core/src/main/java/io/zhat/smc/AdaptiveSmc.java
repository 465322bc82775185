package io.zhat.smc;

import io.zhat.importance.ComponentFit;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A run that chose its temperatures and tuned its moves as it went. That biases its Z a little, so it serves only to
 * fix a schedule, to fit proposals and to check other estimates.
 *
 * @param schedule what it chose
 * @param population its last particles
 * @param logZ its estimate
 * @param variance of {@code logZ} if the moves had mixed perfectly; the real one is larger
 */
public record AdaptiveSmc(Schedule schedule, Population population, double logZ, double variance)
        implements Serializable {
    public static final Codec<AdaptiveSmc> CODEC = new Codec<>(
            (run, out) -> {
                run.schedule.write(out);
                run.population.write(out);
                out.writeDouble(run.logZ);
                out.writeDouble(run.variance);
            },
            in -> new AdaptiveSmc(Schedule.read(in), Population.read(in), in.readDouble(), in.readDouble()));

    /** Each rise in beta keeps this share of the effective sample size. */
    private static final double KEPT = 0.7;

    /** Each stage costs as much as the last, and a run that needs more is not converging. */
    private static final int MAX_STAGES = 500;

    /** Anneals from a fitted mixture, whose components whiten the moves. Absent if it does not reach the target. */
    public static Optional<AdaptiveSmc> fromFitted(
            Model model, Reference reference, int particles, RandomStream random) {
        return run(model, reference, particles, false, random);
    }

    /** Anneals from a reference that says nothing of the target's shape, and so fits a geometry at every temperature. */
    public static Optional<AdaptiveSmc> fromWide(Model model, Reference reference, int particles, RandomStream random) {
        return run(model, reference, particles, true, random);
    }

    private static Optional<AdaptiveSmc> run(
            Model model, Reference reference, int size, boolean wide, RandomStream random) {
        ParticleSystem system = new ParticleSystem(model, reference, size);
        if (!system.restartInSupport(random)) {
            return Optional.empty();
        }
        MoveTuner tuner = new MoveTuner(model, wide);
        List<Stage> stages = new ArrayList<>();
        Reference geometry = null;
        double variance = 0;
        while (system.beta < 1) {
            system.reweigh(nextBeta(system));
            if (stages.size() == MAX_STAGES || !Double.isFinite(system.logZ())) {
                return Optional.empty();
            }
            variance += 1 / system.effectiveSize() - 1.0 / size;
            if (wide) {
                geometry = ComponentFit.structured(system.population(), true)
                        .map(component -> Reference.of(Mixture.of(component)))
                        .orElse(geometry);
                if (geometry == null) {
                    return Optional.empty();
                }
            }
            system.resample(random);
            stages.add(tuner.move(system, geometry, random));
        }
        return Optional.of(
                new AdaptiveSmc(new Schedule(reference, stages), system.population(), system.logZ(), variance));
    }

    /** Bisects the log of the rise, since a vague prior needs rises of any size. The weights start equal. */
    private static double nextBeta(ParticleSystem system) {
        double[] logRatios = Arrays.stream(system.particles)
                .mapToDouble(Particle::logRatio)
                .filter(Double::isFinite)
                .toArray();
        if (keepsEnough(logRatios, 1 - system.beta)) {
            return 1;
        }
        double low = PortableMath.log(Math.max(1e-300, 1e-9 * system.beta));
        double high = PortableMath.log(1 - system.beta);
        while (high - low > 0.02) {
            double middle = (low + high) / 2;
            if (keepsEnough(logRatios, PortableMath.exp(middle))) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.min(1, system.beta + PortableMath.exp(low));
    }

    private static boolean keepsEnough(double[] logRatios, double rise) {
        double[] logWeights = new double[logRatios.length];
        Arrays.setAll(logWeights, i -> rise * logRatios[i]);
        return LogSpace.effectiveSize(LogSpace.shares(logWeights)) >= KEPT * logRatios.length;
    }
}
