/**
 * Turns a schedule into code. The formula of each loop is differentiated once, symbolically. Narrow and sequential
 * loops then become bytecode, and wide ones become strips of vector routines.
 */
@Internal
@NullMarked
package io.zhat.stan.codegen;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
