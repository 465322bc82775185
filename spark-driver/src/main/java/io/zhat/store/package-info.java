/** Files on the local disk or on any of Hadoop's file systems, and JSON. */
@Internal
@NullMarked
package io.zhat.store;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
