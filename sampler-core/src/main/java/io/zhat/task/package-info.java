/** The seam between algorithms, which are pure tasks and a merge, and whatever runs them. */
@Internal
@NullMarked
package io.zhat.task;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
