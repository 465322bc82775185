package io.zhat.evidence;

import io.zhat.derivative.NumericGradient;
import io.zhat.importance.Mixture;
import io.zhat.importance.Proposal;
import io.zhat.linalg.Matrices;
import io.zhat.model.Density;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** One task of the search for modes: climbs from start after start, and keeps the distinct tops. */
final class Climber {
    private static final double TOLERANCE = 1e-4;
    private static final int CENTRE_DRAWS = 15;
    private static final int MAX_ROUGH = 32;
    private static final int MIRROR_STEPS = 48;

    private final MeteredModel model;
    private final Density density;
    private final Proposal.Sampler wide;
    private final RandomStream random;
    private final ModeSet found;
    private final double[] centre;

    /** The {@code known} modes keep their places in the result, with only the hits of this task. */
    Climber(MeteredModel model, Mixture wide, List<Mode> known, RandomStream random) {
        this.model = model;
        this.wide = wide.newSampler(model);
        this.random = random;
        density = model.hasGradient() ? model.newDensity() : new NumericGradient(model.newDensity());
        found = new ModeSet(known.stream().map(mode -> mode.withHits(0)).toList());
        double[][] draws = new double[CENTRE_DRAWS][model.dimension()];
        for (double[] draw : draws) {
            this.wide.draw(random, draw);
        }
        centre = Arrays.stream(Matrices.transpose(draws))
                .mapToDouble(column -> Arrays.stream(column).sorted().toArray()[CENTRE_DRAWS / 2])
                .toArray();
    }

    /** Makes up to {@code starts} climbs, the {@code given} first, but begins none after {@code quota} evaluations. */
    List<Mode> climb(List<double[]> given, int starts, long quota) {
        try {
            for (int i = 0; i < starts && (i < 2 || model.work().evaluations() < quota) && !isOnRidges(); i++) {
                Optional<Mode> fresh = climb(i % 2 == 1 && i / 2 < given.size() ? given.get(i / 2) : randomStart(), 1);
                fresh.ifPresent(mode -> climb(mirrorImage(mode.point()), 0));
            }
        } catch (MeteredModel.Exhausted e) {
            return found.modes();
        }
        return found.modes();
    }

    /**
     * A change of sign is the commonest symmetry, and the other mode may have a far smaller basin. The prior moves it
     * along the line through the origin, so this returns the highest peak on that line, or else the exact image.
     */
    private double[] mirrorImage(double[] top) {
        double[] heights = new double[MIRROR_STEPS];
        Arrays.setAll(heights, k -> density.logDensity(MathArrays.scale(-2.0 * k / MIRROR_STEPS, top)));
        int peak = IntStream.range(1, MIRROR_STEPS - 1)
                .filter(k -> heights[k] > heights[k - 1] && heights[k] > heights[k + 1])
                .boxed()
                .max(Comparator.comparingDouble(k -> heights[k]))
                .orElse(MIRROR_STEPS / 2);
        return MathArrays.scale(-2.0 * peak / MIRROR_STEPS, top);
    }

    private boolean isOnRidges() {
        return found.modes().stream()
                        .filter(mode -> mode.hits() == 1 && !mode.curved())
                        .count()
                > MAX_ROUGH;
    }

    /** Most starts are the wide reference's draws. Others are drawn in, for a vague prior's lie where all overflows. */
    private double[] randomStart() {
        double[] start = new double[centre.length];
        int kind = random.nextInt(8);
        if (kind == 0) {
            Arrays.setAll(start, i -> random.nextDouble(-2, 2));
        } else {
            wide.draw(random, start);
            double shrink = kind < 4 ? random.nextDouble(0.2, 0.8) : 1;
            Arrays.setAll(start, i -> centre[i] + shrink * (start[i] - centre[i]));
        }
        return start;
    }

    /** Returns the mode that the climb reaches, if it is new. */
    private Optional<Mode> climb(double[] start, int hits) {
        Lbfgs optimiser = new Lbfgs(density, start);
        optimiser.maximise(Math.min(1000, 100 + 20 * start.length), TOLERANCE);
        if (!Double.isFinite(optimiser.logDensity()) || found.credit(optimiser.point(), hits)) {
            return Optional.empty();
        }
        Optional<Mode> mode = new Curvature(density, start.length).at(optimiser).map(top -> top.withHits(hits));
        return mode.isPresent() && found.add(mode.get()) ? mode : Optional.empty();
    }
}
