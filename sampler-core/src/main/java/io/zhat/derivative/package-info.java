/** Derivatives by finite differences, and the check of a gradient that was written by hand. */
@Internal
@NullMarked
package io.zhat.derivative;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
