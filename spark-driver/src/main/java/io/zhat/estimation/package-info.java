/** Evidence runs and weighted draws on Spark, with a checkpoint after each round. */
@Internal
@NullMarked
package io.zhat.estimation;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
