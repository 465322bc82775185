/** Functions of arrays, vectors and matrices. */
@Internal
@NullMarked
package io.zhat.stan.library.container;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
