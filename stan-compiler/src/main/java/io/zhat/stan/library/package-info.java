/** Stan's built-in functions and distributions, each defined once. */
@Internal
@NullMarked
package io.zhat.stan.library;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
