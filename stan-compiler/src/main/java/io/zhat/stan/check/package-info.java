/** Resolves names and overloads, gives each expression its type, and holds statements to the blocks that allow them. */
@Internal
@NullMarked
package io.zhat.stan.check;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
