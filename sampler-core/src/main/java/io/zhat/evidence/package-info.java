/** The log integral of a model's density, with an error that holds. docs/evidence.md describes the method. */
@Internal
@NullMarked
package io.zhat.evidence;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
