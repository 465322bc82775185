/** Reads the text of a program into a tree that has names but no types yet. */
@Internal
@NullMarked
package io.zhat.stan.syntax;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
