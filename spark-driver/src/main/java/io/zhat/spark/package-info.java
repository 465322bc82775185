/** Runs pure tasks as Spark jobs, through the part of Spark's Java API that 3.5 and 4 share. */
@Internal
@NullMarked
package io.zhat.spark;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
