/** Generators, and the textbook ways to turn their uniform numbers into independent draws. Public API. */
@NullMarked
package io.zhat.variate;

import org.jspecify.annotations.NullMarked;
