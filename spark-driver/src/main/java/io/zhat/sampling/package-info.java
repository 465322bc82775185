/** Markov chains on Spark, in segments that are each committed to the run folder. */
@Internal
@NullMarked
package io.zhat.sampling;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
