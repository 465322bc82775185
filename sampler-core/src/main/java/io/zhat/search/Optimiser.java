package io.zhat.search;

import io.zhat.derivative.NumericGradient;
import io.zhat.importance.CoordinateBlock;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Whitening;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;

/** Optimises from the starts that it is given, and files each optimum in one task's copy of the catalogue. */
final class Optimiser {
    /** The gain in log density that may be left, which is well below the resolution of {@link Novelty}. */
    private static final double TOLERANCE = 1e-5;

    /** The widths that L-BFGS has learnt can be this far too small, in the log, for each coordinate. */
    private static final double ROUGH_WIDTHS = 2;

    /** Heights that differ by less, relative to their size, are equal but for rounding and the tolerance of a solver. */
    private static final double SAME_HEIGHT = 1e-4;

    /** One refutes. A few are kept since they may be modes that nothing else finds. */
    private static final int MOST_COUNTEREXAMPLES = 4;

    /** Examining an optimum costs about as much as finding it, and so many show which kind prevails. */
    private static final int LIGHT_EXAMINED = 7;

    /** If Newton's method gains more than this, the optimiser had stalled short of any peak. */
    private static final double SAME_PEAK = 0.01;

    /** The rest of the prior holds the coordinates of which the likelihood says nothing. */
    private static final double DIVIDED_OUT = 0.99;

    /** A top of the likelihood that is near a mode takes few steps to reach. */
    private static final int LIKELIHOOD_STEPS = 30;

    private final Model model;
    private final Density density;
    private final Catalogue catalogue;
    private final Symmetry symmetry;
    private final int search;
    private final List<ModeSet> sets;
    private final DoubleStream.Builder heights = DoubleStream.builder();
    private final List<double[]> counterexamples = new ArrayList<>();
    private int optimisations;
    private int news;
    private int examined;
    private int peaks;

    Optimiser(Model model, Catalogue catalogue, Symmetry symmetry, int search) {
        this.model = model;
        this.catalogue = catalogue;
        this.symmetry = symmetry;
        this.search = search;
        density = model.hasGradient() ? model.newDensity() : new NumericGradient(model.newDensity());
        sets = catalogue.newSets();
    }

    Density density() {
        return density;
    }

    ModeSet modes(int block) {
        return sets.get(block);
    }

    /** Returns a number that rises whenever a mode is added. */
    int news() {
        return news;
    }

    /**
     * Optimises and returns the optimum.
     *
     * @param origin the height of the mode that the start was derived from; NaN if none
     */
    double[] run(double[] start, double origin, RandomStream random) {
        optimisations++;
        Lbfgs end = maximised(density, start);
        double height = end.logDensity();
        if (!Double.isFinite(height)) {
            return end.point();
        }
        if (sets.size() > 1) {
            fileBlocks(end, random);
            return end.point();
        }
        Lbfgs folded = symmetry.contains(end.point()) ? end : new Lbfgs(density, symmetry.fold(model, end.point()));
        if (Math.abs(folded.logDensity() - height) < SAME_HEIGHT * (1 + Math.abs(height))) {
            file(sets.get(0), density, folded, end.variances(), random).ifPresent(peak -> {
                if (end.expectedGain() <= TOLERANCE && !(Math.abs(peak - origin) < 100 * TOLERANCE)) {
                    heights.add(peak);
                }
            });
        } else if (Double.isFinite(folded.logDensity())) {
            refute(end.point(), height);
        }
        return end.point();
    }

    /** Returns the optimum near {@code start} of the density with all but a trace of the prior divided out, if there is a prior. */
    Optional<double[]> likelihoodTop(double[] start) {
        return model.prior().map(prior -> {
            Density divisor = model.hasGradient() ? prior.newDensity() : new NumericGradient(prior.newDensity());
            double[] pull = new double[start.length];
            Lbfgs optimiser = new Lbfgs(
                    new Density() {
                        @Override
                        public double logDensity(double[] point) {
                            return logDensity(point, new double[point.length]);
                        }

                        @Override
                        public double logDensity(double[] point, double[] gradient) {
                            double logDensity =
                                    density.logDensity(point, gradient) - DIVIDED_OUT * divisor.logDensity(point, pull);
                            Simd.axpy(-DIVIDED_OUT, pull, 0, gradient, 0, gradient.length);
                            return logDensity;
                        }
                    },
                    start);
            optimiser.maximise(LIKELIHOOD_STEPS, TOLERANCE);
            return optimiser.point();
        });
    }

    Findings findings(boolean lacksSupport) {
        return new Findings(
                search,
                sets.stream().map(ModeSet::changes).toList(),
                heights.build().toArray(),
                optimisations,
                lacksSupport,
                List.copyOf(counterexamples));
    }

    /** Files each block's part of an optimum, and tests that the parts are optima too, whose heights add up to its own. */
    private void fileBlocks(Lbfgs end, RandomStream random) {
        double anchor = catalogue.anchorLogDensity();
        double sum = anchor;
        double risen = 0;
        for (int b = 0; b < sets.size(); b++) {
            CoordinateBlock block = catalogue.blocks().get(b);
            Density given = block.given(density, catalogue.anchor());
            Lbfgs part = new Lbfgs(given, block.of(end.point()));
            double before = part.logDensity();
            // A part that is at a known top needs no optimiser, and most are.
            if (sets.get(b).credit(part.point(), before, 1 << search).isEmpty()) {
                maximise(part);
                file(sets.get(b), given, part, block.of(end.variances()), random)
                        .ifPresent(heights::add);
            } else {
                heights.add(anchor);
            }
            risen = Math.max(risen, part.logDensity() - before);
            sum += part.logDensity() - anchor;
        }
        boolean additive = risen < SearchThresholds.NOT_ADDITIVE
                && Math.abs(end.logDensity() - sum) < SearchThresholds.NOT_ADDITIVE;
        if (!additive && end.expectedGain() <= TOLERANCE) {
            refute(end.point(), end.logDensity());
        }
    }

    /** What lies far below every known mode changes no estimate, whatever it says of the density's form. */
    private void refute(double[] optimum, double height) {
        double known = sets.size() > 1
                ? catalogue.anchorLogDensity()
                : sets.get(0).kept().stream()
                        .mapToDouble(Mode::logDensity)
                        .findFirst()
                        .orElse(LogSpace.ZERO);
        if (counterexamples.size() < MOST_COUNTEREXAMPLES
                && height > known - SearchThresholds.keptLogMass(model.dimension())) {
            counterexamples.add(optimum);
        }
    }

    /** Returns the height of the optimum if it is a peak. One too light to be examined counts as such if it is low. */
    private OptionalDouble file(ModeSet set, Density of, Lbfgs end, double[] variances, RandomStream random) {
        Optional<Mode> mode = set.credit(end.point(), end.logDensity(), 1 << search);
        if (mode.isEmpty()) {
            double roomiest = Arrays.stream(variances)
                    .map(variance -> 0.5 * PortableMath.log(variance) + ROUGH_WIDTHS)
                    .sum();
            if (!set.wouldKeep(end.logDensity() + roomiest, search)) {
                // One that is high and yet light is somewhere down the neck of a funnel.
                return set.hasPeakAbove(end.logDensity()) && seemsAPeak(of, end)
                        ? OptionalDouble.of(end.logDensity())
                        : OptionalDouble.empty();
            }
            mode = new Curvature(of, variances.length).at(end);
            if (mode.isPresent() && set.wouldKeep(mode.get().logMass(), search)) {
                mode = mode.map(
                        found -> found.isolated() || attracts(set, of, found, random) ? found.asIsolated() : found);
                news += set.add(mode.orElseThrow().alsoFoundBy(1 << search)) ? 1 : 0;
            }
        }
        return mode.filter(Mode::isolated).stream()
                .mapToDouble(Mode::logDensity)
                .findFirst();
    }

    /** Optimisers also stall on the slopes of vague priors. A task examines its first few light optima, and judges the rest by those. */
    private boolean seemsAPeak(Density of, Lbfgs end) {
        if (examined < LIGHT_EXAMINED && end.expectedGain() <= TOLERANCE) {
            boolean peak = new Curvature(of, end.point().length)
                    .at(end)
                    .filter(mode -> mode.isolated() && mode.logDensity() - end.logDensity() < SAME_PEAK)
                    .isPresent();
            examined++;
            peaks += peak ? 1 : 0;
            return peak;
        }
        return 2 * peaks > examined;
    }

    /** A cusp or a flat top has no Hessian. Unlike a point of a ridge, it draws an optimiser back from any side. */
    private static boolean attracts(ModeSet set, Density of, Mode mode, RandomStream random) {
        Whitening map = new Whitening(mode.shape());
        double[] noise = DoubleStream.generate(random::nextNormal)
                .limit(mode.top().length)
                .toArray();
        double[] start = new double[noise.length];
        return DoubleStream.of(2, -2).allMatch(reach -> {
            map.colour(MathArrays.scale(reach, noise), start);
            return set.isInCore(mode, maximised(of, start).point());
        });
    }

    private static Lbfgs maximised(Density of, double[] start) {
        return maximise(new Lbfgs(of, start));
    }

    private static Lbfgs maximise(Lbfgs optimiser) {
        optimiser.maximise(Math.min(1000, 100 + 20 * optimiser.point().length), TOLERANCE);
        return optimiser;
    }
}
