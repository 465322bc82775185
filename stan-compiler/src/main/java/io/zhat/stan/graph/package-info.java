/**
 * Scalar operations and their derivatives. Code written with {@link io.zhat.stan.graph.Real} folds constants, records
 * a graph for the compiler, or computes and records a tape, according to the numbers that it is given.
 */
@Internal
@NullMarked
package io.zhat.stan.graph;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
