package io.zhat.evidence;

import io.zhat.importance.Population;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Short Markov chains, whose draws give a first shape where no normal approximation does. */
final class PilotChains {
    private static final int FEWEST = 4;
    private static final int MOST = 12;
    private static final int DRAWS = 192;
    private static final long WORTH = 400_000;
    private static final double CHEAP_NANOS = 1000;

    private PilotChains() {}

    /** Runs chains from dispersed points, and from the modes if there are several. */
    static List<Population> run(PilotJobs jobs, ModeSearch search) {
        List<double[]> tops = search.modes().size() < 2 ? List.of() : search.spreadTops(MOST - 2);
        return jobs.run("pilot chains", Math.max(FEWEST, tops.size() + 2), WORTH, (model, index, random) -> {
            ChainSettings settings = ChainSettings.of(Method.defaultFor(model))
                    .withMaxDepth(8)
                    .withThin(Costs.evaluation(model) < CHEAP_NANOS ? 4 : 1);
            long seed = random.nextLong();
            Chain chain = index < tops.size()
                    ? Chain.startAt(model, settings, seed, index, tops.get(index))
                    : Chain.start(model, settings, seed, index);
            double[][] points = new double[DRAWS][];
            double[][] gradients = new double[DRAWS][];
            for (int i = 0; i < DRAWS; i++) {
                chain.nextDraw();
                points[i] = chain.point().clone();
                gradients[i] = model.hasGradient() ? chain.gradient().clone() : new double[0];
            }
            return Optional.of(new Population(
                    points,
                    gradients,
                    DoubleStream.generate(() -> 1).limit(DRAWS).toArray()));
        });
    }
}
