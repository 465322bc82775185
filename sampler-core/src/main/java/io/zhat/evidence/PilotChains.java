package io.zhat.evidence;

import io.zhat.importance.Population;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Short Markov chains, whose draws give a first shape where no normal approximation does. */
final class PilotChains {
    private static final int FEWEST = 4;
    private static final int MOST = 12;
    private static final int DRAWS = 192;
    private static final long WORTH = 400_000;
    private static final double CHEAP_NANOS = 1000;

    private PilotChains() {}

    /**
     * Runs chains from dispersed points, and from the modes if there are several.
     *
     * @param annealed particles at which chains start if the model has no mass where they usually do
     */
    static List<Population> run(PilotJobs jobs, ModeSearch search, List<Population> annealed) {
        List<double[]> tops = search.spreadTops(MOST - 2);
        int fromTops = tops.size() < 2 ? 0 : tops.size();
        List<double[]> spare = Stream.concat(tops.stream(), annealed.stream().flatMap(run -> run.resampled(1).stream()))
                .toList();
        int chains = Math.max(FEWEST, fromTops + 2);
        int thin = Costs.evaluation(jobs.model()) < CHEAP_NANOS && jobs.allowance(chains) > WORTH ? 4 : 1;
        return jobs.run("pilot chains", chains, WORTH, Population.CODEC, (model, index, random) -> {
            ChainSettings settings =
                    ChainSettings.of(Method.defaultFor(model)).withMaxDepth(8).withThin(thin);
            long seed = random.nextLong();
            Chain chain;
            try {
                chain = index < fromTops
                        ? Chain.startAt(model, settings, seed, index, tops.get(index))
                        : Chain.start(model, settings, seed, index);
            } catch (BadInputException noStart) {
                if (spare.isEmpty()) {
                    throw noStart;
                }
                chain = Chain.startAt(model, settings, seed, index, spare.get(index % spare.size()));
            }
            return draws(chain, model.hasGradient());
        });
    }

    private static Optional<Population> draws(Chain chain, boolean withGradients) {
        List<double[]> points = new ArrayList<>();
        List<double[]> gradients = new ArrayList<>();
        try {
            while (points.size() < DRAWS) {
                chain.nextDraw();
                points.add(chain.point().clone());
                gradients.add(withGradients ? chain.gradient().clone() : new double[0]);
            }
        } catch (MeteredModel.Exhausted e) {
            if (points.isEmpty()) {
                return Optional.empty();
            }
        }
        return Optional.of(new Population(
                points.toArray(double[][]::new),
                gradients.toArray(double[][]::new),
                points.stream().mapToDouble(point -> 1).toArray()));
    }
}
