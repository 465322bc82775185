/** Slice moves, with no gradient, on the densities between a reference and the target. */
@Internal
@NullMarked
package io.zhat.slice;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
