package io.zhat.stan.solver;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import java.util.function.UnaryOperator;

/** Turns a formula into an operator. */
@FunctionalInterface
public interface FormulaCompiler {
    /** The name tells apart the formulas that one solver makes of one function. */
    Operator compile(String name, int inputs, int outputs, UnaryOperator<Real[]> formula);
}
