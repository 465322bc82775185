/**
 * Runs formulas whose loops, indexes and sizes depend on their inputs, as a tree of recorded traces (Gal et al. 2009,
 * "Trace-based just-in-time type specialization for dynamic languages").
 */
@Internal
@NullMarked
package io.zhat.stan.replay;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
