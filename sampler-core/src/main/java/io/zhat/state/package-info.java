/** The explicit binary encoding of whatever is checkpointed. Java serialisation is never a stored format. */
@Internal
@NullMarked
package io.zhat.state;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
