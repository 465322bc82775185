/** Functions that take a user's function: solvers, integrals, {@code reduce_sum} and {@code map_rect}. */
@Internal
@NullMarked
package io.zhat.stan.library.functional;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
