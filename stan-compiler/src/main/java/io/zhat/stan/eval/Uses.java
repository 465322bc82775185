package io.zhat.stan.eval;

import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The variables from outside a statement that it reads or assigns. */
final class Uses {
    private final Set<Symbol> declared = new HashSet<>();
    private final Set<Symbol> used = new LinkedHashSet<>();
    private final Set<Symbol> assigned = new LinkedHashSet<>();
    private boolean mayIncrement;

    Uses(Statement statement) {
        Tree.walk(statement, this::visit);
        used.removeAll(declared);
        assigned.removeAll(declared);
    }

    /** Returns those that it reads or assigns. */
    List<Symbol> used() {
        return List.copyOf(used);
    }

    List<Symbol> assigned() {
        return List.copyOf(assigned);
    }

    /** Returns whether it may add to the target. */
    boolean mayIncrement() {
        return mayIncrement;
    }

    private void visit(Statement statement) {
        if (statement instanceof Statement.Declare declare) {
            declared.add(declare.symbol());
        } else if (statement instanceof Statement.Assign assign) {
            used.add(assign.symbol());
            assigned.add(assign.symbol());
        } else if (statement instanceof Statement.For loop) {
            declared.add(loop.counter());
        } else if (statement instanceof Statement.ForEach loop) {
            declared.add(loop.item());
        }
        mayIncrement |= statement instanceof Statement.Increment || statement instanceof Statement.Sample;
        Tree.expressions(statement).forEach(expression -> Tree.walk(expression, this::visit));
    }

    private void visit(Expression expression) {
        if (expression instanceof Expression.Read read) {
            used.add(read.symbol());
        } else if (expression instanceof Expression.Invocation call) {
            mayIncrement |=
                    call.callee().name().endsWith("_lp") || call.callee().name().endsWith("_jacobian");
        }
    }
}
