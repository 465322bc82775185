/** Random streams that depend on a seed, a purpose and an index, and on nothing else. */
@Internal
@NullMarked
package io.zhat.random;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
