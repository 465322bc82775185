/** Non-reversible parallel tempering, from the prior and from a fitted reference to the target. */
@Internal
@NullMarked
package io.zhat.tempering;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
