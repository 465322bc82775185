/**
 * Runs the typed tree on {@link io.zhat.stan.graph.Real} numbers. On constants that is plain evaluation, on a tape it
 * is the tests' oracle, and on a trace it specialises the program to its data and leaves a graph for the back end.
 */
@Internal
@NullMarked
package io.zhat.stan.eval;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
