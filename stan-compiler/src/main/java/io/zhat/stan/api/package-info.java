/** Turns Stan source and its data into a {@link io.zhat.model.Model}. Public API. */
@NullMarked
package io.zhat.stan.api;

import org.jspecify.annotations.NullMarked;
