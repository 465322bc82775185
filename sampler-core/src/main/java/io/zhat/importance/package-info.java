/** Importance sampling: proposals, their fit to weighted points, and sums of weights that merge. */
@Internal
@NullMarked
package io.zhat.importance;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
