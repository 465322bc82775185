/**
 * Linear algebra on values. Small problems are formulas, which the optimiser sees through; large ones are operators
 * with derivatives written by hand (Giles 2008, "An extended collection of matrix derivative results").
 */
@Internal
@NullMarked
package io.zhat.stan.matrix;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
