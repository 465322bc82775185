/** Source text, places in it, and errors that point at them. */
@Internal
@NullMarked
package io.zhat.stan.source;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
