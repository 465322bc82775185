/** Summaries of draws, their errors, and whether they can be trusted. Only {@link io.zhat.diagnostics.Summary} is public API. */
@NullMarked
package io.zhat.diagnostics;

import org.jspecify.annotations.NullMarked;
