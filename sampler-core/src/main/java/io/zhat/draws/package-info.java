/** Draws that stay where tasks stored them, and their summaries. */
@Internal
@NullMarked
package io.zhat.draws;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
