/** Stan's operators and functions of scalars, and their forms that go over containers element by element. */
@Internal
@NullMarked
package io.zhat.stan.library.scalar;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
