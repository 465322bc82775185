/**
 * Elementary and special functions with their derivatives. A method on {@code double} is a kernel: it gives NaN outside
 * its domain and never throws. A method on {@code Real} also records, and is a formula that vectorises where it can be.
 */
@Internal
@NullMarked
package io.zhat.stan.library.special;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
