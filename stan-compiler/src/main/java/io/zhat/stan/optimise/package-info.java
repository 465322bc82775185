/**
 * Rewrites a trace into less work: common subexpressions once, linear arithmetic as single nodes, the target as weighted
 * terms, and sums of squares reduced by QR.
 */
@Internal
@NullMarked
package io.zhat.stan.optimise;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
