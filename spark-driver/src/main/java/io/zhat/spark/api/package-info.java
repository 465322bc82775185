/** Runs zhat inside the caller's Spark job. Public API. */
@NullMarked
package io.zhat.spark.api;

import org.jspecify.annotations.NullMarked;
