package io.zhat.evidence;

import io.zhat.simd.PortableMath;

/** What a proposal or an estimate must achieve to be trusted, or to be preferred. Those of the search are in its package. */
final class Thresholds {
    /** A proposal whose effective sample size is this share of its draws is not worth more fitting. */
    static final double GOOD_EFFICIENCY = 0.35;

    /** Below this share, a trial has too few effective draws to vouch for the tail of its weights. */
    static final double LEAST_EFFICIENCY = 0.08;

    /** Draws seldom land where weights are 25 times their mean, so a trial would not notice such mass. */
    static final double LOG_UNCOVERED = PortableMath.log(25);

    /** One point in a hundred that is never covered is about as much mass as the default target can ignore. */
    static final double UNCOVERED_SHARE = 0.01;

    /** The last half percent of the posterior gets a draw only once in 200 times its weight; this many times gives it five. */
    static final double DRAWS_AT_THE_EDGE = 1000;

    /** Uneven weights may yet fail their tests, so they must promise to be this many times cheaper than annealing. */
    static final double WORTH_UNEVEN_WEIGHTS = 3;

    /** Annealing mixes slowly along a hierarchy's scales, and so costs more than it promises. Exact draws are worth seconds. */
    static final double WORTH_EXACT_LATENTS_NANOS = 1e10;

    /** One estimate finds more mass than another if it is higher by four standard errors, a false alarm in 30,000... */
    static final double DISAGREEING_ERRORS = 4;

    /** ...and by this much more, since the errors of short pilot runs are themselves rough. */
    static final double DISAGREEING_MARGIN = 0.05;

    /** An unbiased estimate is e^3 times too high in at most one run of 20 (Markov's inequality), whatever its error. */
    static final double IMPLAUSIBLY_HIGH = 3;

    /** Of several hundred particles the highest is above 99% of the mass. If more lies higher still, annealing lost a narrow mode. */
    static final double LOST_BY_ANNEALING = 0.03;

    /** Tuning runs whose log Z is less certain than this did not follow the mass, and vouch for nothing. */
    static final double CONCLUSIVE_SE = 0.5;

    /** Fewer weights have too short a tail to fit. */
    static final int FEWEST_FOR_TAIL = 200;

    /** A tail that looks heavy often ends within so many times the usual draws. If it does not, no affordable number will do. */
    static final int PATIENCE = 16;

    /** Work is planned for this share of the target, so that one more round is seldom needed. */
    static final double TARGET_MARGIN = 0.9;

    /** The pilot's share of each budget. */
    static final double PILOT_SHARE = 0.75;

    /** Tuning another estimator takes seconds, so {@code auto} tries one only if its choice so far would take half a minute. */
    static final double WORTH_A_RIVAL_NANOS = 3e10;

    private Thresholds() {}
}
