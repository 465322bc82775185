/** Markov chain kernels, and the chain that runs one. */
@NullMarked
package io.zhat.mcmc;

import org.jspecify.annotations.NullMarked;
