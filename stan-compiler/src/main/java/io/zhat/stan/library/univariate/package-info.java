/** The univariate distributions. One definition gives a distribution's density, tails and random draws. */
@Internal
@NullMarked
package io.zhat.stan.library.univariate;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
