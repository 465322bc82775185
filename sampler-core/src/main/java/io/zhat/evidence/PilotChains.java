package io.zhat.evidence;

import io.zhat.importance.Population;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.pilot.Costs;
import io.zhat.pilot.MeteredModel;
import io.zhat.pilot.PilotJobs;
import io.zhat.search.SearchResult;
import io.zhat.search.Symmetry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Short Markov chains. Their draws give a first shape where no normal approximation does. Those from dispersed starts are
 * also a search for mass that has no peak, which is needed wherever annealing from the prior was not conclusive.
 */
final class PilotChains {

    /** Four chains of these draws fit a full covariance in two dozen dimensions. */
    private static final int FEWEST = 4;

    /** Modes beyond the tenth keep their normal approximations until the first refit. */
    private static final int MOST = 12;

    /** Two are the fewest independent searches. */
    private static final int DISPERSED = 2;

    private static final int DRAWS = 192;

    /** More than NUTS can spend on its warm-up and these draws, at a depth of 8. */
    private static final long WORTH = 400_000;

    /** Longer trajectories mean a geometry that the fit will handle better than the chain. */
    private static final int MAX_DEPTH = 8;

    /** A chain is one task, which no cluster can shorten, so an expensive one has trajectories of a quarter the length. */
    private static final int SHORT_DEPTH = 6;

    /** Chains of a model this cheap are thinned by four, since their draws then cost less than fitting to them. */
    private static final double CHEAP_NANOS = 1000;

    /** Fixed, since on a plateau warm-up would never find that it had adapted. */
    private static final int WARMUP = 400;

    /** Chains that are not cheap warm up no longer than they draw. A rough metric is enough for a first shape. */
    private static final int SHORT_WARMUP = 150;

    private PilotChains() {}

    /** Runs chains from dispersed points, and from the modes if there are several. They cross the fold freely, and their draws are folded. */
    static List<Population> run(PilotJobs unfolded, SearchResult search, PilotLog log) {
        List<double[]> tops = search.spreadTops(MOST - DISPERSED);
        int fromTops = tops.size() < 2 ? 0 : tops.size();
        List<double[]> spare = Stream.of(
                        search.support(),
                        tops,
                        search.annealing().populations().stream()
                                .flatMap(run -> run.resampled(1).stream())
                                .toList())
                .flatMap(List::stream)
                .toList();
        int count = Math.max(FEWEST, fromTops + DISPERSED);
        int thin = isCheap(unfolded.model()) && unfolded.allowance(count) > WORTH ? 4 : 1;
        Symmetry symmetry = search.symmetry();
        List<Population> chains =
                unfolded.run("pilot chains", count, WORTH, Population.CODEC, (model, index, random) -> {
                    ChainSettings settings = ChainSettings.of(Method.defaultFor(model))
                            .withMaxDepth(Costs.isExpensive(model) ? SHORT_DEPTH : MAX_DEPTH)
                            .withWarmup(isCheap(model) ? WARMUP : SHORT_WARMUP)
                            .withThin(thin);
                    long seed = random.nextLong();
                    return start(() -> index < fromTops
                                    ? Chain.startAt(model, settings, seed, index, tops.get(index))
                                    : Chain.start(model, settings, seed, index))
                            .or(() -> spare.isEmpty()
                                    ? Optional.empty()
                                    : start(() -> Chain.startAt(
                                            model, settings, seed, index, spare.get(index % spare.size()))))
                            .flatMap(chain -> draws(chain, model, symmetry));
                });
        if (chains.size() < DISPERSED && !search.annealing().isConclusive() && !unfolded.wasCutShort()) {
            log.warnings.add(EvidenceWarnings.noChains());
        }
        return chains;
    }

    private static boolean isCheap(Model model) {
        return Costs.evaluation(model) < CHEAP_NANOS;
    }

    private static Optional<Chain> start(Supplier<Chain> start) {
        try {
            return Optional.of(start.get());
        } catch (BadInputException noFiniteStart) {
            return Optional.empty();
        }
    }

    private static Optional<Population> draws(Chain chain, Model model, Symmetry symmetry) {
        Density density = model.newDensity();
        List<double[]> points = new ArrayList<>();
        List<double[]> gradients = new ArrayList<>();
        try {
            while (points.size() < DRAWS) {
                chain.nextDraw();
                double[] point = symmetry.fold(model, chain.point()).clone();
                double[] gradient = model.hasGradient() ? chain.gradient().clone() : new double[0];
                if (model.hasGradient() && !symmetry.contains(chain.point())) {
                    density.logDensity(point, gradient);
                }
                points.add(point);
                gradients.add(gradient);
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
