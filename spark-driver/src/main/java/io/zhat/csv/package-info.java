/** Draws as CSV: CmdStan's files in and out, and one plain table out. */
@Internal
@NullMarked
package io.zhat.csv;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
