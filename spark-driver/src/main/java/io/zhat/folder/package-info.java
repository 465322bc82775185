/** The run folder: its format, and the store that a run has in it. */
@Internal
@NullMarked
package io.zhat.folder;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
