/** The run folder: what was asked, its inputs, checkpoints, draws and result. docs/run-format.md describes it. */
@Internal
@NullMarked
package io.zhat.run;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
