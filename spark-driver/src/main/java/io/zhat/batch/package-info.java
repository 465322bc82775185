/** The runs that are short enough to need no checkpoint: Laplace, rejection, resampling and prediction. */
@Internal
@NullMarked
package io.zhat.batch;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
