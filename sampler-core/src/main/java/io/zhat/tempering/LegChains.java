package io.zhat.tempering;

import io.zhat.importance.LogSpace;
import io.zhat.importance.ReferenceSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.slice.Ensemble;
import io.zhat.slice.SliceMoves;
import io.zhat.slice.Tilt;
import io.zhat.slice.Walker;
import java.util.Arrays;
import java.util.List;

/**
 * The chains of one {@link Leg} in one ladder, and what they have measured. Chain 0 follows the reference within the
 * target's support, so that a support that is a small part of the prior costs draws there and no swaps.
 */
final class LegChains {
    /** Chains start from an annealed ensemble of this size, which costs as many scans and shares out the modes. */
    static final int STARTERS = 24;

    final Leg leg;
    final SliceMoves moves;
    private final List<ReferenceSampler> geometries;
    private final int top;
    private final Walker[] walkers;

    /** Whether each walker has been at the reference since it was last at the target. */
    private final boolean[] renewed;

    /** For each pair of neighbours, the log sums of the weights that carry their draws to the temperature half way. */
    private final double[] logUp;

    private final double[] logDown;
    private final double[] acceptances;
    private final double[] rejections;
    private long scans;
    private long draws;
    private long hits;
    private int roundTrips;

    LegChains(Model model, Leg leg) {
        this.leg = leg;
        moves = new SliceMoves(model, leg.reference());
        geometries = leg.rungs().stream()
                .map(rung -> rung.tuning().geometry().newFittedSampler())
                .toList();
        top = leg.size();
        walkers = new Walker[top + 1];
        renewed = new boolean[top + 1];
        logUp = new double[top];
        logDown = new double[top];
        acceptances = new double[top];
        rejections = new double[top];
    }

    /** Starts afresh, and returns false if no draw of the reference had mass. */
    boolean start(RandomStream random) {
        Ensemble ensemble = new Ensemble(moves, STARTERS, random);
        if (ensemble.walkers().isEmpty()) {
            return false;
        }
        for (int k = 0; k <= top; k++) {
            if (k > 0) {
                ensemble.resample(Leg.times(leg.beta(k) - leg.beta(k - 1), ensemble.logRatios()));
                ensemble.move(Tilt.power(leg.beta(k)), geometries.get(k - 1), sweeps(k));
            }
            walkers[k] = ensemble.walkers().get(random.nextInt(STARTERS)).copy();
        }
        Arrays.fill(renewed, false);
        forget();
        return true;
    }

    /** Clears the sums, and leaves the chains where they are. */
    void forget() {
        Arrays.fill(logUp, LogSpace.ZERO);
        Arrays.fill(logDown, LogSpace.ZERO);
        Arrays.fill(rejections, 0);
        scans = 0;
        draws = 0;
        hits = 0;
        roundTrips = 0;
    }

    Walker target() {
        return walkers[top];
    }

    /**
     * Moves the chains, and offers swaps to every other pair. The pairs must alternate from one scan to the next: a
     * walker then keeps its direction until a swap is rejected, where random pairs would let it diffuse.
     *
     * @param target the walker at beta = 1, which the legs share; {@link #target()} has the one to go on with
     * @param withTarget whether this scan moves that walker, and pairs it with its neighbour
     */
    void scan(Walker target, boolean withTarget, RandomStream random) {
        walkers[top] = target;
        moves.adopt(target);
        redraw(random);
        for (int k = 1; k < (withTarget ? top + 1 : top); k++) {
            moves.move(walkers[k], Tilt.power(leg.beta(k)), geometries.get(k - 1), sweeps(k), random);
        }
        for (int k = 0; k < top; k++) {
            double rise = leg.beta(k + 1) - leg.beta(k);
            double lower = rise * walkers[k].logRatio();
            double upper = rise * walkers[k + 1].logRatio();
            logUp[k] = LogSpace.add(logUp[k], lower / 2);
            logDown[k] = LogSpace.add(logDown[k], -upper / 2);
            acceptances[k] = PortableMath.exp(Math.min(0, lower - upper));
            rejections[k] += 1 - acceptances[k];
        }
        for (int k = withTarget ? top - 1 : top - 2; k >= 0; k -= 2) {
            if (random.nextDouble() < acceptances[k]) {
                swap(k);
            }
        }
        scans++;
        roundTrips += renewed[top] ? 1 : 0;
        renewed[top] = false;
    }

    /** Returns log Z by stepping stones that meet half way, so that each has a finite variance (Meng and Wong 1996). */
    double logZ() {
        return PortableMath.log((double) hits / draws)
                + Arrays.stream(logUp).sum()
                - Arrays.stream(logDown).sum();
    }

    double[] rejectionRates() {
        return Arrays.stream(rejections).map(sum -> sum / scans).toArray();
    }

    /** Returns how many walkers have brought a draw of the reference to the target. */
    int roundTrips() {
        return roundTrips;
    }

    /** Returns the mean evaluations of a scan. */
    double evaluations() {
        return (double) draws / scans
                + leg.rungs().stream()
                        .mapToDouble(rung -> rung.tuning().evaluations())
                        .sum();
    }

    private double sweeps(int k) {
        return leg.rungs().get(k - 1).tuning().sweeps();
    }

    private void redraw(RandomStream random) {
        for (int i = 0; i < Ensemble.MOST_DRAWS; i++) {
            draws++;
            if (moves.draw(walkers[0], random)) {
                hits++;
                renewed[0] = true;
                return;
            }
        }
    }

    private void swap(int k) {
        Walker walker = walkers[k];
        walkers[k] = walkers[k + 1];
        walkers[k + 1] = walker;
        boolean flag = renewed[k];
        renewed[k] = renewed[k + 1];
        renewed[k + 1] = flag;
    }
}
