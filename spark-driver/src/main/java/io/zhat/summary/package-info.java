/** Summaries as JSON and as tables. */
@Internal
@NullMarked
package io.zhat.summary;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
