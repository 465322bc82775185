/** Functions of complex numbers, vectors and matrices. */
@Internal
@NullMarked
package io.zhat.stan.library.complex;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
