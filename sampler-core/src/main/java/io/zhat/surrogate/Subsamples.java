package io.zhat.surrogate;

import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import io.zhat.rows.Passes;
import io.zhat.rows.RowBlock;
import io.zhat.rows.RowModel;
import io.zhat.rows.ShortTable;
import io.zhat.rows.SummedModel;
import io.zhat.task.CountingDensity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;

/** A few disjoint random samples of the rows, on which modes are sought. A mode that one of them hides, another may show. */
public final class Subsamples {
    /** The rows of each: a gradient on so many takes a fraction of a millisecond. A table no longer needs no passes. */
    public static final int ROWS = 1 << 14;

    private static final int COUNT = 4;

    /** With many features each needs about this many rows for a curvature that Newton's method can use. */
    private static final int ROWS_PER_FEATURE = 16;

    /** The search ends when it expects to gain this little, since Newton's method does the rest, or after so many steps. */
    private static final double TOLERANCE = 1e-4;

    private static final int MOST_STEPS = 2000;

    private final RowModel model;
    private final long rows;
    private final List<RowBlock> blocks = new ArrayList<>();

    /** Makes one pass over a table of more than {@link #ROWS} rows. */
    public Subsamples(Passes passes, long seed) {
        model = passes.model();
        rows = passes.rows();
        int each = Math.max(ROWS, ROWS_PER_FEATURE * Math.min(model.features(), Surrogate.MOST_FEATURES));
        List<double[]> sample = passes.subsample((double) COUNT * each / rows, seed);
        // At random, since a table may repeat with any period.
        List<double[]> shuffled = new ArrayList<>(sample);
        Collections.shuffle(shuffled, new Random(RandomStream.deriveSeed(seed, "subsamples", 0)));
        for (int k = 0; k < COUNT; k++) {
            blocks.add(RowBlock.ofRows(shuffled.subList(k * sample.size() / COUNT, (k + 1) * sample.size() / COUNT)));
        }
    }

    /** Returns the model with the rows of the sample that a search with this number uses. */
    public Model model(int search) {
        return new SummedModel(model, new ShortTable(model, List.of(block(search)), 1));
    }

    /** Returns the rows of the table for each row of a sample. */
    double scale(int search) {
        return (double) rows / block(search).size();
    }

    /** Returns where a search ends. Given values come first, and then the prior and a box about 0 take turns. */
    double[] climb(int search, List<Map<String, double[]>> inits, long seed) {
        Model small = model(search);
        Density density = new CountingDensity(small.newDensity());
        double[] start = new double[small.dimension()];
        boolean given = search < inits.size();
        Optional<Prior> prior = small.prior().filter(unused -> !given && search / COUNT % 2 == 1);
        prior.ifPresent(law -> law.draw(RandomStream.of(seed, "subsample search", search), start));
        ChainSettings settings = ChainSettings.of(Method.MH).withInits(given ? inits : List.of());
        Lbfgs climb = new Lbfgs(
                density,
                prior.isPresent() && Double.isFinite(density.logDensity(start))
                        ? start
                        : Chain.start(small, settings, seed, search).point());
        climb.maximise(MOST_STEPS, TOLERANCE);
        return climb.point();
    }

    /** Returns a sample's curvature, scaled to all rows. The first measurement only finds the steps for the second. */
    Optional<double[][]> curvature(int search, double[] features) {
        RowModel.RowSum sum = model.newRowSum();
        UnaryOperator<double[][]> sums = points -> sum.over(block(search), points, true);
        return LikelihoodCurvature.at(features, sums, null)
                .flatMap(rough -> LikelihoodCurvature.at(features, sums, rough))
                .map(own -> LikelihoodCurvature.times(scale(search), own));
    }

    private RowBlock block(int search) {
        return blocks.get(search % COUNT);
    }
}
