/** Numerical solvers as operators: differential equations, systems of equations and integrals. */
@Internal
@NullMarked
package io.zhat.stan.solver;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
