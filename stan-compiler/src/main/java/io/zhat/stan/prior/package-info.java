/**
 * Works out which statements of a model are its prior. From them come a normalised reference with exact draws, and the
 * reasons why the integral of the density may not be the model's evidence.
 */
@Internal
@NullMarked
package io.zhat.stan.prior;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
