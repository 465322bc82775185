/** A Stan program and its data as a {@link io.zhat.model.Model}. The packages below are the compiler's phases. */
@Internal
@NullMarked
package io.zhat.stan;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
