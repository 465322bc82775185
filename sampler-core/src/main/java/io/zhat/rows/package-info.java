/** Data in blocks of rows, and models whose log density is a sum over them. */
@Internal
@NullMarked
package io.zhat.rows;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
