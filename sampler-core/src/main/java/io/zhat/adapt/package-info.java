/** What warm-up learns: metrics, step sizes, and when to stop. */
@Internal
@NullMarked
package io.zhat.adapt;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
