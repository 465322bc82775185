/** The maps between unconstrained coordinates and constrained variables. They are those of Stan 2.32. */
@Internal
@NullMarked
package io.zhat.stan.transform;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
