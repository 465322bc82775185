package io.zhat.stan.eval;

import io.zhat.stan.graph.Real;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.value.Value;
import java.util.List;

/** Follows a run of a program. */
@FunctionalInterface
public interface EvaluationListener {
    /** Hears each term of the target, with the place that added it. */
    void added(Span place, Real amount);

    /** Hears where the operations that follow come from. */
    default void entered(Span place) {}

    /** Hears each call of the library. */
    default void called(Callee.BuiltIn function, List<Value> arguments, Value result) {}
}
