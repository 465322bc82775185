/** The command line: one class for each command, and the options that they share. */
@Internal
@NullMarked
package io.zhat.cli;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
