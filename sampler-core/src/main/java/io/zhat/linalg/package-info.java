/** Small dense linear algebra. A matrix is an array of rows. */
@Internal
@NullMarked
package io.zhat.linalg;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
