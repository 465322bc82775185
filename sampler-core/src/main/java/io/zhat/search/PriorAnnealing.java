package io.zhat.search;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.pilot.Costs;
import io.zhat.pilot.PilotJobs;
import io.zhat.smc.AdaptiveSmc;
import java.util.List;
import java.util.Locale;

/**
 * Adaptive SMC from the prior. It finds mass that has a large volume and no peak, which optimisers pass by, and gives a
 * first log Z.
 *
 * @param runs those that reached the posterior
 */
public record PriorAnnealing(List<AdaptiveSmc> runs, Outcome outcome) {
    /** Enough to fit a full covariance in two dozen dimensions. */
    public static final int PARTICLES = 96;

    /** The fewest whose spread says much. */
    private static final int RUNS = 4;

    /** A run that is given up costs a wider search, so the most expensive model still gets what an easy target needs. */
    private static final double LEAST_PER_COORDINATE = 1500;

    /** Only runs that agree say anything of what mass there is not. */
    public enum Outcome {
        AGREED,
        SCATTERED,
        UNFINISHED,
        NOT_TRIED;

        /** Returns its name in a result. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static PriorAnnealing run(PilotJobs jobs, double effort) {
        Model model = jobs.model();
        if (model.dimension() > SearchThresholds.MAX_ANNEALED_DIMENSION) {
            return new PriorAnnealing(List.of(), Outcome.NOT_TRIED);
        }
        Reference wide = DispersedStarts.wide(model);
        int count = (int) (RUNS * Math.max(1, effort));
        double planned = Math.max(
                LEAST_PER_COORDINATE * model.dimension(), SearchThresholds.ANNEALING_NANOS / Costs.evaluation(model));
        long worth = Math.min(jobs.allowance(count) / 2, (long) (Math.sqrt(effort) * planned));
        // An expensive model gets only as many as its dimension needs.
        int particles = Costs.isExpensive(model) ? Math.min(PARTICLES, 24 + 3 * model.dimension()) : PARTICLES;
        List<AdaptiveSmc> runs = jobs.run(
                "annealing from the prior",
                count,
                worth,
                AdaptiveSmc.CODEC,
                (own, index, random) -> AdaptiveSmc.fromWide(own, wide, particles, random));
        if (runs.size() < count) {
            return new PriorAnnealing(runs, Outcome.UNFINISHED);
        }
        double scatter = Math.sqrt(
                Samples.variance(runs.stream().mapToDouble(AdaptiveSmc::logZ).toArray()));
        return new PriorAnnealing(
                runs, scatter < SearchThresholds.ANNEALING_SCATTER ? Outcome.AGREED : Outcome.SCATTERED);
    }

    public boolean isConclusive() {
        return outcome == Outcome.AGREED;
    }

    public List<Population> populations() {
        return runs.stream().map(AdaptiveSmc::population).toList();
    }
}
