package io.zhat.evidence;

import java.util.Locale;

/** The estimators of log Z that draw at random. */
public enum EvidenceMethod {
    /** The cheapest estimator that passes the pilot's tests. */
    AUTO,
    /** Importance sampling from a fitted mixture. */
    IMPORTANCE,
    /** Bridge sampling between that mixture and Markov chains. */
    BRIDGE,
    /** Annealed importance sampling. */
    AIS,
    /** Tempered sequential Monte Carlo. */
    SMC,
    /** Non-reversible parallel tempering. */
    TEMPERING,
    /** Nested sampling. */
    NESTED;

    /** Returns the name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
