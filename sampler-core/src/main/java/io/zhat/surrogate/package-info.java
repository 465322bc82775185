/** A cheap stand-in for the sum over rows. It steers a method, and exact passes then correct what the method gives. */
@Internal
@NullMarked
package io.zhat.surrogate;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
