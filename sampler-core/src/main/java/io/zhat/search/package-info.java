/** The search for the regions where a density has mass, and the tests of whether it found them all. */
@Internal
@NullMarked
package io.zhat.search;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
