/** A run in a folder from its beginning to its report, for the command line and the Java API alike. */
@Internal
@NullMarked
package io.zhat.driver;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
