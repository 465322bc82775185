/** Markov chains, run in segments that can be committed. */
@Internal
@NullMarked
package io.zhat.chains;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
