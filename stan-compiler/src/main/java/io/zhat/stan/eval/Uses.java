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
        switch (statement.kind()) {
            case DECLARE -> declared.add(((Statement.Declare) statement).symbol());
            case ASSIGN -> {
                Symbol symbol = ((Statement.Assign) statement).symbol();
                used.add(symbol);
                assigned.add(symbol);
            }
            case FOR -> declared.add(((Statement.For) statement).counter());
            case FOR_EACH -> declared.add(((Statement.ForEach) statement).item());
            case INCREMENT, SAMPLE -> mayIncrement = true;
            case PERFORM, BLOCK, IF, WHILE, BREAK, CONTINUE, RETURN, MESSAGE -> {}
        }
        Tree.expressions(statement).forEach(expression -> Tree.walk(expression, this::visit));
    }

    private void visit(Expression expression) {
        switch (expression.kind()) {
            case READ -> used.add(((Expression.Read) expression).symbol());
            case INVOCATION -> {
                String name = ((Expression.Invocation) expression).callee().name();
                mayIncrement |= name.endsWith("_lp") || name.endsWith("_jacobian");
            }
            case LITERAL, INDEXED, CONDITIONAL, STACK, COMPOUND, FIELD, PROMOTION, TARGET -> {}
        }
    }
}
