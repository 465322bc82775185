/** Methods whose draws need no Markov chain: rejection, the user's own proposals, resampling and prediction. */
@Internal
@NullMarked
package io.zhat.direct;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
