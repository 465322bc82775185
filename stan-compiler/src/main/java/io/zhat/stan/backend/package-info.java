/** Takes a trace through the optimiser, the scheduler and the code generator. */
@Internal
@NullMarked
package io.zhat.stan.backend;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
