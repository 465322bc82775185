/** Models whose likelihood runs in other processes, by the protocol of docs/workers.md. */
@Internal
@NullMarked
package io.zhat.worker;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
