package io.zhat.search;

import io.zhat.importance.Proposal;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.pilot.Costs;
import io.zhat.pilot.PilotJobs;
import io.zhat.random.RandomStream;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds points with mass where they are a small part of the prior, by drawing from it many times. */
public final class Support {
    /** A model is refused if a million draws, or ten seconds of them, find no mass. Most such models have a fault. */
    private static final double MOST_DRAWS = 1e6;

    private static final double MOST_NANOS = 1e10;

    /** Enough points that a separate part of the support with a twentieth of its volume is seldom missed. */
    private static final int WANTED = 128;

    private static final int TASKS = 32;

    private static final Codec<Points> CODEC = new Codec<>(
            (found, out) -> out.writeList(found.points(), out::writeDoubles),
            in -> new Points(in.readList(in::readDoubles)));

    private record Points(List<double[]> points) implements Serializable {}

    private Support() {}

    /**
     * Refuses, before any work is stored, a model with no finite point that a search would find.
     *
     * @throws BadInputException with the reason why the density is not finite, or why a hint does not fit the model
     */
    public static void require(Model model, SearchSettings settings, long seed) {
        RandomStream random = RandomStream.of(seed, "start check", 0);
        Density density = model.newDensity();
        if (hinted(model, settings, random).stream().noneMatch(hint -> Double.isFinite(density.logDensity(hint)))
                && (model.prior().isEmpty()
                        || draw(model, 1, mostDraws(model, settings), random).isEmpty())) {
            refuseUnlessChainsStart(model, seed);
        }
    }

    static void refuseUnlessChainsStart(Model model, long seed) {
        Chain.checkStart(model, ChainSettings.of(Method.MH), seed, 0);
    }

    /** Returns a point for each hint. Parameters that it does not name are drawn. */
    static List<double[]> hinted(Model model, SearchSettings settings, RandomStream random) {
        List<double[]> points = new ArrayList<>();
        for (Map<String, double[]> hint : settings.hints()) {
            double[] point = random.doubles(model.dimension(), -2, 2).toArray();
            model.unconstrain(hint, point);
            points.add(point);
        }
        return points;
    }

    /** Returns independent draws of the prior that have mass. It tries several times as many as {@link #require} does. */
    static List<double[]> find(PilotJobs jobs, SearchSettings settings) {
        long draws = 4 * mostDraws(jobs.model(), settings) / TASKS;
        return jobs
                .run(
                        "support",
                        TASKS,
                        CODEC,
                        (model, index, random) -> Optional.of(new Points(draw(model, WANTED / TASKS, draws, random))))
                .stream()
                .flatMap(found -> found.points().stream())
                .toList();
    }

    private static long mostDraws(Model model, SearchSettings settings) {
        return (long) (settings.effort() * Math.min(MOST_DRAWS, MOST_NANOS / Costs.evaluation(model)));
    }

    private static List<double[]> draw(Model model, int wanted, long most, RandomStream random) {
        Proposal.Sampler wide = DispersedStarts.wide(model).newSampler(model);
        Density density = model.newDensity();
        List<double[]> found = new ArrayList<>();
        double[] point = new double[model.dimension()];
        for (long i = 0; i < most && found.size() < wanted; i++) {
            wide.draw(random, point);
            if (Double.isFinite(density.logDensity(point))) {
                found.add(point.clone());
            }
        }
        return found;
    }
}
