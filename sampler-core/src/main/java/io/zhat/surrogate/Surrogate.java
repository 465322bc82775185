package io.zhat.surrogate;

import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.rows.Passes;
import io.zhat.rows.RowModel;
import io.zhat.rows.SummedModel;
import io.zhat.task.Runner;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A tall model with its exact prior, and with a likelihood that is normal in the features about each of its modes. It
 * costs the same for any number of rows, and the more there are, the closer it is.
 *
 * @param spread the standard deviation, over draws of the surrogate, of the exact log density less its own
 * @param modes how many it covers
 * @param searches how many searches found them
 * @param complete whether every mode was found so often that no other is expected
 */
public record Surrogate(SummedModel model, double spread, int modes, int searches, boolean complete) {
    /** The curvature is a dense matrix, and takes two gradients on all rows for each feature. */
    public static final int MOST_FEATURES = 2000;

    /**
     * With a wider spread a chain accepts under 30% of the surrogate's moves, and importance weights keep a tenth of
     * their number. Their tail then cannot be judged from the few thousand points that passes can afford.
     */
    private static final double MOST_SPREAD = 1.5;

    /** So many draws give the spread to about 10%. The chains start at the modes, and need only find the scales. */
    private static final int PROBE_CHAINS = 2, PROBE_DRAWS = 32, PROBE_WARMUP = 150;

    /**
     * Returns the surrogate, or else tells {@code failure} why there is none, in words that follow "because".
     *
     * @param threads of this process
     * @param progress hears the share that is done
     */
    public static Optional<Surrogate> fit(
            Passes passes,
            Subsamples subsamples,
            Runner threads,
            SurrogateSettings settings,
            DoubleConsumer progress,
            Consumer<String> failure) {
        RowModel rows = passes.model();
        if (rows.features() == 0 || rows.features() > MOST_FEATURES) {
            failure.accept("the rows depend on " + rows.features() + " numbers, not on 1 to " + MOST_FEATURES);
            return Optional.empty();
        }
        TallModeSearch search = new TallModeSearch(passes, subsamples, threads, settings, progress);
        List<NewtonPath> modes = search.run();
        if (modes.isEmpty()) {
            failure.accept("Newton's method did not settle on a few smooth modes");
            return Optional.empty();
        }
        SummedModel model = new SummedModel(
                rows,
                new QuadraticLikelihood(
                        modes.stream().map(NewtonPath::quadratic).toList()));
        double[][] draws = threads
                .run(
                        "draws of the surrogate",
                        Math.max(PROBE_CHAINS, modes.size()),
                        chain -> probe(model, modes.get(chain % modes.size()).point(), settings.seed(), chain))
                .stream()
                .flatMap(Arrays::stream)
                .toArray(double[][]::new);
        double spread = Math.sqrt(StatUtils.variance(new Correction(model).logRatios(draws, passes::sums)));
        if (!(spread <= MOST_SPREAD)) {
            failure.accept("the likelihood is far from normal about its mode");
            return Optional.empty();
        }
        return Optional.of(new Surrogate(model, spread, modes.size(), search.searches(), search.isComplete()));
    }

    /** Returns the doubt that the search leaves, if any. */
    public List<Warning> warnings() {
        return complete
                ? List.of()
                : List.of(new Warning(
                        "modes_missed",
                        "Of " + searches + " searches on subsamples of the rows, only one or two reached a mode that"
                                + " matters, so there may be others that none reached. Identify the model, as by ordering the means of a mixture, or for evidence raise --effort.",
                        true));
    }

    private static double[][] probe(Model model, double[] mode, long seed, int index) {
        ChainSettings settings = ChainSettings.of(Method.NUTS).withWarmup(PROBE_WARMUP);
        Chain chain = Chain.startAt(model, settings, RandomStream.deriveSeed(seed, "probe", 0), index, mode);
        double[][] draws = new double[PROBE_DRAWS][];
        for (int i = 0; i < draws.length; i++) {
            chain.nextDraw();
            draws[i] = chain.point().clone();
        }
        return draws;
    }
}
