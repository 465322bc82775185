/** What every run works with: the store, checkpoints, progress and the result. */
@Internal
@NullMarked
package io.zhat.run;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
