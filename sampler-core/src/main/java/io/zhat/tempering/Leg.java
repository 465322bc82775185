package io.zhat.tempering;

import io.zhat.importance.LogSpace;
import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.slice.Ensemble;
import io.zhat.slice.SliceMoves;
import io.zhat.slice.SliceTuning;
import io.zhat.slice.Tilt;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The temperatures from one reference q to the target p, with densities q^(1 - beta) p^beta.
 *
 * @param rungs by rising beta, up to 1; the reference itself, at beta = 0, is drawn from exactly and has none
 */
record Leg(Reference reference, List<Rung> rungs) implements Serializable {
    /** A temperature, and how to move there. */
    record Rung(double beta, SliceTuning tuning) implements Serializable {}

    /** A rise in beta that keeps this share of the effective sample size rejects about 45% of swaps. */
    private static final double KEPT = 0.5;

    /** Round trips for a given work are most frequent near one half (Syed et al. 2022), and fall steeply above it. */
    private static final double REJECTION = 0.42;

    /** A round trip takes the square of the number of rungs in moves, so that more than this would never finish. */
    private static final int MOST_RUNGS = 512;

    /**
     * Finds first temperatures by annealing an ensemble. A fitted reference is its own geometry, and from any other one
     * is fitted at each temperature. Absent if the ensemble does not reach the target.
     */
    static Optional<Leg> anneal(Model model, Reference reference, boolean fitted, RandomStream random) {
        Ensemble ensemble =
                new Ensemble(new SliceMoves(model, reference), Ensemble.tuningSize(model.dimension()), random);
        List<Rung> rungs = new ArrayList<>();
        Reference geometry = fitted ? reference : null;
        for (double beta = 0; beta < 1; ) {
            if (ensemble.walkers().isEmpty() || rungs.size() == MOST_RUNGS) {
                return Optional.empty();
            }
            double[] logRatios = ensemble.logRatios();
            double rise = rise(logRatios, 1 - beta);
            beta = rise == 1 - beta ? 1 : beta + rise;
            ensemble.resample(times(rise, logRatios));
            if (!fitted) {
                geometry = ensemble.fit().orElse(geometry);
            }
            if (geometry == null) {
                return Optional.empty();
            }
            rungs.add(new Rung(beta, ensemble.tune(Tilt.power(beta), geometry)));
        }
        return Optional.of(new Leg(reference, List.copyOf(rungs)));
    }

    int size() {
        return rungs.size();
    }

    /** Returns the inverse temperature of chain {@code k}, where chain 0 is the reference. */
    double beta(int k) {
        return k == 0 ? 0 : rungs.get(k - 1).beta();
    }

    /**
     * Returns the leg whose neighbours would all reject swaps equally often (Syed et al. 2022).
     *
     * @param rejections the rate between chains k and k + 1
     */
    Leg respaced(double[] rejections) {
        double barrier = Arrays.stream(rejections).sum();
        int count = (int) Math.max(1, Math.min(MOST_RUNGS, Math.ceil(barrier / REJECTION)));
        List<Rung> spaced = new ArrayList<>();
        double below = 0;
        int k = 0;
        for (int next = 1; next < count; next++) {
            double wanted = barrier * next / count;
            while (below + rejections[k] < wanted) {
                below += rejections[k++];
            }
            double part = (wanted - below) / rejections[k];
            // Once the likelihood has taken over, the barrier grows with log beta.
            double beta = k == 0 ? part * beta(1) : beta(k) * PortableMath.pow(beta(k + 1) / beta(k), part);
            spaced.add(new Rung(beta, rungs.get(part < 0.5 && k > 0 ? k - 1 : k).tuning()));
        }
        spaced.add(rungs.get(size() - 1));
        return new Leg(reference, List.copyOf(spaced));
    }

    void write(StateWriter out) {
        reference.write(out);
        out.writeList(rungs, rung -> {
            out.writeDouble(rung.beta());
            rung.tuning().write(out);
        });
    }

    static Leg read(StateReader in) {
        return new Leg(Reference.read(in), in.readList(() -> new Rung(in.readDouble(), SliceTuning.read(in))));
    }

    static double[] times(double rise, double[] logRatios) {
        return Arrays.stream(logRatios).map(logRatio -> rise * logRatio).toArray();
    }

    /** Returns about the largest rise that keeps enough. A vague prior needs rises of any size. */
    private static double rise(double[] logRatios, double most) {
        double rise = most;
        while (LogSpace.effectiveSize(LogSpace.shares(times(rise, logRatios))) < KEPT * logRatios.length) {
            rise *= 0.8;
        }
        return rise;
    }
}
