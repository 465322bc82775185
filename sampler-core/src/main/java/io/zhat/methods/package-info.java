/** The one run of each method, from its specification to its result. */
@Internal
@NullMarked
package io.zhat.methods;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
