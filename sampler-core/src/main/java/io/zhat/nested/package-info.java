/** Nested sampling: runs that choose their contours, and independent runs on fixed ones. */
@Internal
@NullMarked
package io.zhat.nested;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
