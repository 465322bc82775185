package io.zhat.nested;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.slice.Ensemble;
import io.zhat.slice.SliceMoves;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A run of nested sampling that chose its contours and tuned its moves as it went. That biases its Z a little, so it
 * serves to search, to fix {@link Contours} and to check other estimates.
 *
 * <p>The usual rule stops when the live points could add little to Z, and so misses a spike that stands on a broad
 * mode. A run that searches goes on until the likelihood is flat, and only then drops the contours that added nothing.
 *
 * @param draws from the posterior
 */
public record AdaptiveNested(Contours contours, double logZ, Population draws) implements Serializable {
    public static final Codec<AdaptiveNested> CODEC = new Codec<>(
            (run, out) -> {
                run.contours.write(out);
                out.writeDouble(run.logZ);
                run.draws.write(out);
            },
            in -> new AdaptiveNested(Contours.read(in), in.readDouble(), Population.read(in)));

    /** Live points whose log likelihoods differ by less are within a few percent of a normal mode's width of its top. */
    private static final double FLAT = 1e-3;

    /** The tail of a peak on a flat ground passes {@link #FLAT} within so many halvings, or is too faint to follow. */
    private static final int FLAT_LEVELS = 6;

    /** A likelihood with no top is left when its contour holds e^-(30 + 4 d) of Z, as deep as a normal one is flat. */
    private static final double DEPTH = 30;

    private static final double DEPTH_PER_DIMENSION = 4;

    /** The mean likelihood of the last contour may add this share of one halving's variance. */
    private static final double LAST_VARIANCE = 0.25;

    /** A halving shrinks each width by 2^(1/d), so a geometry stays within 20% for d / 4 of them. */
    private static final int DIMENSIONS_PER_REFIT = 4;

    /**
     * Runs from {@code reference}. Absent if too few of its draws have mass to fit a geometry.
     *
     * @param searches false for the usual rule, where the reference is a fit to what a search has found
     */
    public static Optional<AdaptiveNested> run(
            Model model, Reference reference, boolean searches, RandomStream random) {
        int dimension = model.dimension();
        LivePoints live = new LivePoints(new SliceMoves(model, reference), Ensemble.tuningSize(dimension), random);
        List<Contours.Level> levels = new ArrayList<>();
        List<LivePoints.Shell> shells = new ArrayList<>();
        List<Double> logVolumes = new ArrayList<>(List.of(live.logVolume()));
        double depth = searches ? DEPTH + DEPTH_PER_DIMENSION * dimension : 0;
        Reference geometry = null;
        for (int flat = 0; flat < FLAT_LEVELS; ) {
            if (live.isAlive() && levels.size() % Math.max(1, dimension / DIMENSIONS_PER_REFIT) == 0) {
                geometry = live.ensemble.fit().orElse(geometry);
            }
            if (geometry == null) {
                return Optional.empty();
            }
            double[] logRatios = live.ensemble.logRatios();
            Contour contour = live.contour().halved(logRatios);
            shells.add(live.shrinkTo(contour));
            levels.add(new Contours.Level(contour, live.ensemble.tune(contour, geometry)));
            logVolumes.add(live.logVolume());
            double top = Arrays.stream(logRatios).max().orElseThrow();
            boolean deep = top + live.logVolume() < live.logZ() - depth;
            flat = deep || top - contour.level() < FLAT + 2 * Math.ulp(top) ? flat + 1 : 0;
        }
        shells.add(live.finish());
        Contours contours = trimmed(reference, levels, shells, logVolumes, live.logZ());
        return Optional.of(new AdaptiveNested(contours, live.logZ(), Ensemble.population(live.draws())));
    }

    /**
     * Keeps the contours up to the first whose mass the mean likelihood gives well enough. Entry k of the shells and of
     * the volumes belongs to the points after k halvings.
     */
    private static Contours trimmed(
            Reference reference,
            List<Contours.Level> levels,
            List<LivePoints.Shell> shells,
            List<Double> logVolumes,
            double logZ) {
        int kept = levels.size();
        double variance = LAST_VARIANCE;
        double logMass = LogSpace.ZERO;
        double logSquare = LogSpace.ZERO;
        for (int k = levels.size(); k > 0; k--) {
            logMass = LogSpace.add(logMass, shells.get(k).logMass());
            logSquare = LogSpace.add(logSquare, shells.get(k).logSquare());
            // The share that survives a halving has a relative variance of 1 / n, which all the mass within it takes
            // on.
            variance += PortableMath.exp(2 * (logMass - logZ));
            if (logVolumes.get(k) + logSquare - 2 * logZ <= PortableMath.log(LAST_VARIANCE)) {
                kept = k;
            }
        }
        double logSupport = logVolumes.get(0);
        return new Contours(
                reference, List.copyOf(levels.subList(0, kept)), variance - StrictMath.expm1(logSupport), logSupport);
    }
}
