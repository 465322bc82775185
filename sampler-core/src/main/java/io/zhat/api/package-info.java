/** Runs models and reads the results. Start at {@link io.zhat.api.Zhat}. Public API. */
@NullMarked
package io.zhat.api;

import org.jspecify.annotations.NullMarked;
