/** How a built-in function is defined, found and called. The definitions are in {@code io.zhat.stan.library}. */
@Internal
@NullMarked
package io.zhat.stan.function;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
