/** What a run is asked to do, as a value. */
@Internal
@NullMarked
package io.zhat.spec;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
