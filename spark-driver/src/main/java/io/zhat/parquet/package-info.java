/** Draws as Parquet files: written by tasks row by row, read back column by column. */
@Internal
@NullMarked
package io.zhat.parquet;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
