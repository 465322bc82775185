package io.zhat.smc;

import io.zhat.importance.ComponentFit;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Mixture;
import io.zhat.importance.Population;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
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
public record Rehearsal(Schedule schedule, Population population, double logZ, double variance)
        implements Serializable {
    public static final Codec<Rehearsal> CODEC = new Codec<>(
            (run, out) -> {
                run.schedule.write(out);
                run.population.write(out);
                out.writeDouble(run.logZ);
                out.writeDouble(run.variance);
            },
            in -> new Rehearsal(Schedule.read(in), Population.read(in), in.readDouble(), in.readDouble()));

    /** Each rise in beta keeps this share of the effective sample size. */
    private static final double KEPT = 0.7;

    private static final int MAX_STAGES = 500;

    /** Anneals from a fitted mixture, whose components whiten the moves. Absent if it does not reach the target. */
    public static Optional<Rehearsal> fromFitted(Model model, Mixture reference, int particles, RandomStream random) {
        return run(model, reference, particles, false, random);
    }

    /** Anneals from a reference that says nothing of the target's shape, and so fits a geometry at every temperature. */
    public static Optional<Rehearsal> fromWide(Model model, Mixture reference, int particles, RandomStream random) {
        return run(model, reference, particles, true, random);
    }

    private static Optional<Rehearsal> run(
            Model model, Mixture reference, int size, boolean wide, RandomStream random) {
        Swarm swarm = new Swarm(model, reference, size);
        swarm.restart(random);
        Tuner tuner = new Tuner(model, wide);
        List<Stage> stages = new ArrayList<>();
        Mixture geometry = null;
        double variance = 0;
        while (swarm.beta < 1) {
            swarm.reweigh(nextBeta(swarm));
            if (stages.size() == MAX_STAGES || !Double.isFinite(swarm.logZ())) {
                return Optional.empty();
            }
            variance += 1 / swarm.effectiveSize() - 1.0 / size;
            if (wide) {
                geometry = ComponentFit.structured(swarm.population(), true)
                        .map(Mixture::of)
                        .orElse(geometry);
                if (geometry == null) {
                    return Optional.empty();
                }
            }
            swarm.resample(random);
            stages.add(tuner.move(swarm, geometry, random));
        }
        return Optional.of(new Rehearsal(new Schedule(reference, stages), swarm.population(), swarm.logZ(), variance));
    }

    /** Bisects the log of the rise, since a vague prior needs rises of any size. The weights start equal. */
    private static double nextBeta(Swarm swarm) {
        double[] logRatios = Arrays.stream(swarm.particles)
                .mapToDouble(Particle::logRatio)
                .filter(Double::isFinite)
                .toArray();
        if (keepsEnough(logRatios, 1 - swarm.beta)) {
            return 1;
        }
        double low = Math.log(Math.max(1e-300, 1e-9 * swarm.beta));
        double high = Math.log(1 - swarm.beta);
        while (high - low > 0.02) {
            double middle = (low + high) / 2;
            if (keepsEnough(logRatios, Math.exp(middle))) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.min(1, swarm.beta + Math.exp(low));
    }

    private static boolean keepsEnough(double[] logRatios, double rise) {
        double[] logWeights = new double[logRatios.length];
        Arrays.setAll(logWeights, i -> rise * logRatios[i]);
        return LogSpace.effectiveSize(LogSpace.shares(logWeights)) >= KEPT * logRatios.length;
    }
}
