/** Annealing from a reference q to the target p through the densities q^(1 - beta) p^beta. */
@Internal
@NullMarked
package io.zhat.smc;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
