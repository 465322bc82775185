/**
 * Loops over arrays of doubles, on the Vector API where the JVM has it. Both paths do the same IEEE operations in the
 * same order, so a result depends neither on the path, nor on the vector width, nor on what the JIT has compiled.
 */
@Internal
@NullMarked
package io.zhat.simd;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
