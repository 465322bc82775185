/** Summaries of stored draws, computed where the draws are and split by variable, and their table for a terminal. */
@Internal
@NullMarked
package io.zhat.summary;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
