/** What a compiled function is made of when it runs. Nothing here allocates after it has been set up. */
@Internal
@NullMarked
package io.zhat.stan.runtime;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
