package io.zhat.spec;

/** Methods that one piece of code runs, and that take the same settings. */
public enum Family {
    /** Markov chains, by any kernel. */
    CHAINS,
    /** Weighted draws, from the user's proposal or from an estimator of log Z. */
    WEIGHTED,
    REJECTION,
    /** The estimators of log Z that draw at random. */
    EVIDENCE,
    LAPLACE,
    PATHFINDER,
    /** Predictions from the prior. */
    PRIOR,
    /** Predictions from the draws of one run. */
    POSTERIOR,
    /** Predictions from several evidence runs, weighted by their models' probabilities. */
    AVERAGE
}
