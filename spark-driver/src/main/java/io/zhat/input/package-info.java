/** Reads the model, the data and the starting values that a command names. */
@Internal
@NullMarked
package io.zhat.input;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
