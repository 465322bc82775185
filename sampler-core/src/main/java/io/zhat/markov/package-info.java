/** Markov chains on finitely many states. Public API. */
@NullMarked
package io.zhat.markov;

import org.jspecify.annotations.NullMarked;
