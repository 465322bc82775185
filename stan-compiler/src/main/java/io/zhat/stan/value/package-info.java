/** Stan's types, and the values that its expressions have. */
@Internal
@NullMarked
package io.zhat.stan.value;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
