/** Climbing a log density. */
@Internal
@NullMarked
package io.zhat.optimize;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
