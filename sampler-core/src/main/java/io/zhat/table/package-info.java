/** Draws that stay where they were made: in this JVM's memory, or with Spark's executors. */
@Internal
@NullMarked
package io.zhat.table;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
