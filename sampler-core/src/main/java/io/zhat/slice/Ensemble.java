package io.zhat.slice;

import io.zhat.importance.LogSpace;
import io.zhat.importance.MixtureFit;
import io.zhat.importance.Population;
import io.zhat.importance.Reference;
import io.zhat.importance.ReferenceSampler;
import io.zhat.importance.Resampling;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Walkers of equal weight, which follow one tilt of a reference after another. */
public final class Ensemble {
    /** The search for the target's support ends at so many draws for each walker, which bounds its cost. */
    public static final int MOST_DRAWS = 10_000;

    /** However well fresh draws fit, some sweeps free the walkers that lie where the geometry is thin. */
    private static final double FEWEST_SWEEPS = 0.2;

    /** Axis moves alone reach 86% of the coordinates in so many sweeps; more would not mend a wrong geometry. */
    private static final int MOST_SWEEPS = 16;

    private final SliceMoves moves;
    private final RandomStream random;
    private final double logSupport;
    private List<Walker> walkers = new ArrayList<>();

    /** Draws from the reference until {@code size} draws have mass. If it gives up with none, there are no walkers. */
    public Ensemble(SliceMoves moves, int size, RandomStream random) {
        this.moves = moves;
        this.random = random;
        long draws = 0;
        for (Walker next = moves.newWalker(); walkers.size() < size && draws < (long) MOST_DRAWS * size; draws++) {
            if (moves.draw(next, random)) {
                walkers.add(next.copy());
            }
        }
        // A last draw that ended the search had to be a hit, so it is left out of an unbiased share.
        int last = walkers.size() == size ? 1 : 0;
        logSupport = PortableMath.log((double) (walkers.size() - last) / (draws - last));
        if (!walkers.isEmpty() && walkers.size() < size) {
            resample(new double[walkers.size()], size);
        }
    }

    /** Returns the size at which a geometry can be fitted, with several components in few dimensions. */
    public static int tuningSize(int dimension) {
        return Math.max(384, 16 * dimension);
    }

    /** Returns the log of an unbiased estimate of the share of the reference in which the target has mass. */
    public double logSupport() {
        return logSupport;
    }

    public List<Walker> walkers() {
        return walkers;
    }

    public double[] logRatios() {
        return walkers.stream().mapToDouble(Walker::logRatio).toArray();
    }

    /** Replaces the walkers by as many copies, in proportion to weights that are not all zero. */
    public void resample(double[] logWeights) {
        resample(logWeights, walkers.size());
    }

    private void resample(double[] logWeights, int size) {
        walkers = Arrays.stream(Resampling.systematic(LogSpace.shares(logWeights), size, random.nextDouble()))
                .mapToObj(i -> walkers.get(i).copy())
                .toList();
    }

    /** Moves each walker. */
    public void move(Tilt tilt, ReferenceSampler geometry, double sweeps) {
        walkers.forEach(walker -> moves.move(walker, tilt, geometry, sweeps, random));
    }

    /** Moves the walkers about as far as fresh draws, and returns what that takes. */
    public SliceTuning tune(Tilt tilt, Reference geometry) {
        ReferenceSampler sampler = geometry.newFittedSampler();
        double before = (double) moves.work().evaluations();
        double left = 1 - mean(walker -> moves.jump(walker, tilt, sampler, random) ? 1 : 0);
        double afterJumps = (double) moves.work().evaluations();
        double sweeps = 0;
        int made = 0;
        do {
            double travelled = mean(walker -> moves.sweep(walker, tilt, sampler, random));
            sweeps += travelled > left ? left / travelled : 1;
            left -= travelled;
        } while (++made < MOST_SWEEPS && left > 0);
        sweeps = Math.max(FEWEST_SWEEPS, sweeps);
        double evaluations =
                afterJumps - before + sweeps * ((double) moves.work().evaluations() - afterJumps) / made;
        return new SliceTuning(geometry, sweeps, evaluations / walkers.size());
    }

    private double mean(ToDoubleFunction<Walker> move) {
        double sum = 0;
        for (Walker walker : walkers) {
            sum += move.applyAsDouble(walker);
        }
        return sum / walkers.size();
    }

    /** Returns a geometry fitted to the walkers; absent if they are too alike. */
    public Optional<Reference> fit() {
        return MixtureFit.of(population(walkers)).map(Reference::of);
    }

    /** Returns copies of the walkers' points, with equal weights. */
    public static Population population(List<Walker> walkers) {
        return new Population(
                walkers.stream().map(walker -> walker.point.clone()).toArray(double[][]::new),
                new double[walkers.size()][0],
                walkers.stream().mapToDouble(walker -> 1).toArray());
    }
}
