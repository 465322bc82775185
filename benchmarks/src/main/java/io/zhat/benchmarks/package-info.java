/** Benchmarks. docs/performance.md has their commands and results. */
@Internal
@NullMarked
package io.zhat.benchmarks;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
