package io.zhat.diagnostics;

import io.zhat.Internal;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * Summarises Markov chains, one scalar at a time, as R's posterior package does (Vehtari et al. 2021). It reuses its
 * tables from one scalar to the next, so keep it for all of them, on one thread.
 */
@Internal
public final class ChainSummariser {
    /** The name of the sampler's column that tells where its steps fail. */
    public static final String ACCEPTANCE = "accept_stat__";

    private final int superchains;
    private final HardTail hardTail;
    private final Ordering ordering = new Ordering();
    private NormalScores scores = new NormalScores(0);

    /** Makes one for chains that each had a start of their own, and of whose sampler nothing is known. */
    public ChainSummariser() {
        this(0, () -> new double[0][]);
    }

    /**
     * Makes one for chains that ran in so many {@link Superchains}, which may be 0.
     *
     * @param acceptance gives {@code accept_stat__} by [chain][draw] if that is ever needed; no chains if it is not known
     */
    public ChainSummariser(int superchains, Supplier<double[][]> acceptance) {
        hardTail = new HardTail(acceptance);
        this.superchains = superchains;
    }

    /** Summarises {@code chains[chain][draw]}, which are of one length and are left as they are. */
    public Summary summarise(String name, double[][] chains) {
        double[] all = Samples.joined(chains);
        if (all.length == 0 || Double.isNaN(Samples.max(all))) {
            return Summary.undefined(name);
        }
        int draws = chains[0].length;
        if (Arrays.stream(chains).anyMatch(chain -> chain.length != draws)) {
            throw new IllegalArgumentException("The chains of " + name + " differ in length");
        }
        int[] order = ordering.of(all);
        double[] sorted = gather(all, order);
        if (sorted[0] == sorted[sorted.length - 1] && sorted.length > 1) {
            return Summary.constant(name, sorted[0]);
        }
        double q5 = Samples.quantile(sorted, 0.05);
        double q50 = Samples.quantile(sorted, 0.5);
        double q95 = Samples.quantile(sorted, 0.95);
        double sd = Math.sqrt(Samples.variance(all));
        double tailShape = sd > 0.6 * (q95 - q5) && q5 < q95 ? Pareto.shapeOfHeavierTail(sorted) : Double.NaN;

        // Each chain is split in halves; an odd one loses its middle draw.
        int halves = draws == 1 ? chains.length : 2 * chains.length;
        double[] split = all;
        // The sorted values have served, and with ten million draws every array counts.
        double[] scratch = sorted;
        if (draws > 1 && draws % 2 == 1) {
            split = Samples.halvesJoined(chains);
            order = ordering.of(split);
            scratch = new double[split.length];
        }
        if (scores.count() != split.length) {
            scores = new NormalScores(split.length);
        }
        assignFolded(split, order, q50, scratch);
        Sequences folded = new Sequences(scratch, halves);
        double foldedRhat = folded.rhat();
        System.arraycopy(split, 0, scratch, 0, split.length);
        scores.assign(scratch, order);
        double nested = superchains == 0
                ? Double.NaN
                : Superchains.nestedRhat(new Sequences(scratch.clone(), chains.length), superchains);
        boolean ensemble = superchains > 0 && Superchains.areShort(draws);
        ToDoubleFunction<double[]> ess =
                values -> ensemble ? essOfEnsemble(values, chains.length) : new Sequences(values, halves).ess();
        double essBulk = ensemble ? ess.applyAsDouble(scratch) : Double.NaN;
        Sequences bulk = new Sequences(scratch, halves);
        essBulk = ensemble ? essBulk : bulk.ess();
        double rhat = Math.max(bulk.rhat(), foldedRhat);
        boolean disagree = !ensemble && draws > 3 && (rhat > Verdict.RHAT_NOTED || bulk.rhat() > Verdict.RHAT_NOTED);
        String disagreement = disagree ? Disagreement.describe(chains, bulk, folded) : "";

        double essTail =
                Math.min(ess.applyAsDouble(atMost(split, q5, scratch)), ess.applyAsDouble(atMost(split, q95, scratch)));
        System.arraycopy(split, 0, scratch, 0, split.length);
        double mcse = sd / Math.sqrt(ess.applyAsDouble(scratch));
        return new Summary(
                name,
                Samples.mean(all),
                sd,
                mcse,
                q5,
                q50,
                q95,
                rhat,
                essBulk,
                essTail,
                nested,
                tailShape,
                hardTail.errorOfSd(split, scratch, ess),
                disagreement);
    }

    /** Short chains show too few lags, but many independent chains show the error of their means directly. */
    private static double essOfEnsemble(double[] values, int chains) {
        int length = values.length / chains;
        double[] means = new double[chains];
        Arrays.setAll(means, chain -> Samples.mean(values, chain * length, length));
        double ess = chains * Samples.variance(values) / Samples.variance(means);
        return Math.min(ess, values.length * StrictMath.log10(values.length));
    }

    /** Scores the distances from the median. They come sorted by merging the two sides, from the median outwards. */
    private void assignFolded(double[] values, int[] order, double median, double[] out) {
        Arrays.setAll(out, i -> values[i] == median ? 0 : Math.abs(values[i] - median));
        int[] places = ordering.spare();
        int above = 0;
        while (above < order.length && values[order[above]] < median) {
            above++;
        }
        int below = above - 1;
        for (int i = 0; i < order.length; i++) {
            boolean down = above == order.length || (below >= 0 && out[order[below]] < out[order[above]]);
            places[i] = order[down ? below-- : above++];
        }
        scores.assign(out, places);
    }

    private static double[] atMost(double[] values, double bound, double[] out) {
        for (int i = 0; i < values.length; i++) {
            out[i] = values[i] <= bound ? 1 : 0;
        }
        return out;
    }

    private static double[] gather(double[] values, int[] order) {
        double[] sorted = new double[values.length];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = values[order[i]];
        }
        return sorted;
    }
}
