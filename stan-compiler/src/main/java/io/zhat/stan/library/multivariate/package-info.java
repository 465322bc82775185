/** Distributions of vectors, matrices and categories, generalised linear models, and hidden Markov models. */
@Internal
@NullMarked
package io.zhat.stan.library.multivariate;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
