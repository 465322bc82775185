/** The typed program: names are resolved, overloads are chosen, and old spellings are gone. */
@Internal
@NullMarked
package io.zhat.stan.tree;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
