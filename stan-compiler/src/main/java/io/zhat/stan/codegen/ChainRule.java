package io.zhat.stan.codegen;

import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Real;

/** How generated code passes an adjoint back through one operation. */
@FunctionalInterface
public interface ChainRule {
    ChainRule PLAIN = Op::pullBack;

    /** It costs two more operations for each product, so it runs only where the plain rule gave NaN. */
    ChainRule PAST_INFINITIES = Op::pullBackPastInfinities;

    Real pullBack(Op op, int operand, Real[] x, Real y, Real adjoint);
}
