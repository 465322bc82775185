package io.zhat.search;

import java.util.HashMap;
import java.util.Map;

/** Counts optima by their height, which tells them apart without storing them, and is the same for mirror images. */
final class Novelty {
    /** Optimisers agree on a height far more closely than this, and different optima seldom do. */
    private static final double RESOLUTION = 0.002;

    private final Map<Long, Integer> visits = new HashMap<>();
    private long total;

    void add(double[] heights) {
        for (double height : heights) {
            visits.merge(Math.round(height / RESOLUTION), 1, Integer::sum);
        }
        total += heights.length;
    }

    /** Returns the share of optimisations that ended where no other did: the chance that the next finds a new optimum (Good 1953). */
    double rate() {
        return total == 0
                ? 0
                : (double) visits.values().stream().filter(count -> count == 1).count() / total;
    }
}
