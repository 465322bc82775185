/** The mark that separates zhat's public packages from the rest. */
@NullMarked
package io.zhat;

import org.jspecify.annotations.NullMarked;
