package io.zhat.stan.solver;

/** Weights for a direction that must have a share of everything. */
final class Irregular {
    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

    private Irregular() {}

    /** Between 1 and 2, and so irregular that no parts of a weighted sum cancel by symmetry. */
    static double weight(int index) {
        return 1 + Math.sqrt((index + 1) * GOLDEN_RATIO % 1);
    }
}
