/** Reads data as people have it, and matches it to a program's declarations. */
@Internal
@NullMarked
package io.zhat.stan.data;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
