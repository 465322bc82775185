/** The jobs of a pilot run: their budgets, their streams, and the memory that lets a killed pilot skip them. */
@Internal
@NullMarked
package io.zhat.pilot;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
