/** Expectation maximisation whose E step is a Monte Carlo sample. */
@Internal
@NullMarked
package io.zhat.em;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
