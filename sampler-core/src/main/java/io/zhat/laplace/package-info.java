/** The normal approximation at a model's mode, and its check by importance sampling. */
@Internal
@NullMarked
package io.zhat.laplace;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
