package io.zhat.search;

import io.zhat.pilot.Costs;

/** How large a search is and when it may stop. Sizes are for an effort of 1, and times are those of {@link Costs}. */
final class SearchThresholds {
    /** The first round is all that an easy model pays, so it takes about a quarter of a second. */
    static final double FIRST_ROUND_NANOS = 2.5e8;

    /** A small, cheap model stops sooner, so that a modest budget of evaluations is enough for it. */
    static final double FIRST_ROUND_PER_COORDINATE = 20_000;

    /** Each round is so many times the last. Few rounds suit a cluster, where each costs the time of its longest task. */
    static final int GROWTH = 4;

    /** A search that keeps meeting new optima may take this share of the default budget, and twice that if it is in doubt. */
    static final double RUGGED_SHARE = 0.2;

    /** Its evaluations also grow as the number of pairs of coordinates, which its redraws must try. */
    static final double RUGGED_PER_PAIR = 60_000;

    /** Fewer coordinates count as this many, since a single period can have thousands of optima. */
    static final int RUGGED_LEAST_DIMENSION = 6;

    /**
     * The mass that only one of two searches found estimates what both missed (Good 1953). This share of Z is a quarter
     * of the default target for the standard error.
     */
    static final double UNSHARED_MASS = 0.005;

    /**
     * The search is saturated when less than this share of its optimisations end at an optimum that no other reached.
     * Light optima count: where many lie unseen, a heavy one with a basin as small as theirs can too.
     */
    static final double NOVELTY = 0.03;

    /** If one search missed a mode with more of the mass than this, the trouble is a small basin and not their number. */
    static final double ONE_OF_MANY = 0.03;

    /** Annealing runs whose log Z has a larger standard deviation did not follow the mass, and vouch for nothing. */
    static final double ANNEALING_SCATTER = 1;

    /** Above this, a few hundred particles cannot fit the shapes that their moves need. */
    static final int MAX_ANNEALED_DIMENSION = 60;

    /** An annealing run is one task, which no cluster can shorten, so a longer one gives way to more optimisations. */
    static final double ANNEALING_NANOS = 2e9;

    /** With more modes than this, it pays to ask whether they are combinations of a few independent choices. */
    static final int FEWEST_TO_FACTORISE = 12;

    /** An optimum this far above the sum of its blocks' heights refutes their independence: its weights would be e^2 too large. */
    static final double NOT_ADDITIVE = 2;

    private SearchThresholds() {}

    /** Returns how far in log mass a mode may lie below the heaviest and be kept. Laplace's method errs with each dimension. */
    static double keptLogMass(int dimension) {
        return 16 + 0.5 * dimension;
    }

    /** Returns the most modes to list: 1,024, or as many as 128 MB of covariances hold. */
    static int mostModes(int dimension) {
        return (int) Math.max(16, Math.min(1024, 0x1p25 / dimension / dimension));
    }
}
