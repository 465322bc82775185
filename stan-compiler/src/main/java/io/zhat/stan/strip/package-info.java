/** Compiles the term of one row into vector loops over a block's columns. */
@Internal
@NullMarked
package io.zhat.stan.strip;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
