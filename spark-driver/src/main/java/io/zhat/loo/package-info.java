/** Leave-one-out cross-validation of stored runs. */
@Internal
@NullMarked
package io.zhat.loo;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
