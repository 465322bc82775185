/** What the user sees while a command runs. */
@Internal
@NullMarked
package io.zhat.terminal;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
