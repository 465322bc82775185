package io.zhat.stan.eval;

import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Index;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The variables from outside a statement that it reads or assigns. A container is <em>pinned</em> if the statement
 * touches only items whose first index it cannot change, as a loop within a loop over rows touches only {@code mu[n]}.
 */
final class Footprint {
    private final Set<Symbol> declared = new HashSet<>();
    private final Set<Symbol> assigned = new HashSet<>();
    private final Set<Symbol> whole;

    /** The first indexes of each variable that is pinned, and no indexes for the others. */
    private final Map<Symbol, List<Expression>> pins = new LinkedHashMap<>();

    /** Pins what it can, but for the variables in {@code unpinned}. */
    Footprint(Statement statement, Set<Symbol> unpinned) {
        Tree.walk(statement, this::noteChange);
        whole = new HashSet<>(unpinned);
        // What a pin reads is not part of the footprint, so a variable that loses its pins can take others with it.
        int known;
        do {
            known = whole.size();
            pins.clear();
            Tree.walk(statement, this::visit);
        } while (whole.size() > known);
        pins.keySet().removeAll(declared);
    }

    /** Returns the variables in the order of their first use. */
    Set<Symbol> variables() {
        return Collections.unmodifiableSet(pins.keySet());
    }

    List<Expression> pins(Symbol variable) {
        return pins.getOrDefault(variable, List.of());
    }

    boolean assigns(Symbol variable) {
        return assigned.contains(variable);
    }

    private void noteChange(Statement statement) {
        switch (statement.kind()) {
            case DECLARE -> declared.add(((Statement.Declare) statement).symbol());
            case ASSIGN -> assigned.add(((Statement.Assign) statement).symbol());
            case FOR -> declared.add(((Statement.For) statement).counter());
            case FOR_EACH -> declared.add(((Statement.ForEach) statement).item());
            case INCREMENT, SAMPLE, PERFORM, BLOCK, IF, WHILE, BREAK, CONTINUE, RETURN, MESSAGE -> {}
        }
    }

    private void visit(Statement statement) {
        Expression pin = statement instanceof Statement.Assign assign
                ? use(
                        assign.symbol(),
                        assign.brackets().isEmpty()
                                ? List.of()
                                : assign.brackets().get(0))
                : null;
        visitAll(Tree.expressions(statement), pin);
    }

    private void visit(Expression expression) {
        List<Expression> operands = Tree.operands(expression);
        if (expression instanceof Expression.Indexed indexed && indexed.base() instanceof Expression.Read read) {
            visitAll(operands.subList(1, operands.size()), use(read.symbol(), indexed.indexes()));
        } else if (expression instanceof Expression.Read read) {
            use(read.symbol(), List.of());
        } else {
            visitAll(operands, null);
        }
    }

    @SuppressWarnings("ReferenceEquality") // a pin is a place in the program
    private void visitAll(List<Expression> expressions, @Nullable Expression pin) {
        expressions.stream().filter(expression -> expression != pin).forEach(this::visit);
    }

    /** Notes a use of a variable, and returns the index that pins it, if one does. */
    private @Nullable Expression use(Symbol variable, List<Index> indexes) {
        List<Expression> positions = pins.computeIfAbsent(variable, unused -> new ArrayList<>());
        if (!whole.contains(variable)
                && !declared.contains(variable)
                && variable.type().isReal()
                && !indexes.isEmpty()
                && indexes.get(0) instanceof Index.Single single
                && isInvariant(single.position())) {
            positions.add(single.position());
            return single.position();
        }
        whole.add(variable);
        return null;
    }

    /** Returns whether the expression can be evaluated before the statement, with the same value and no effect. */
    private boolean isInvariant(Expression expression) {
        if (expression instanceof Expression.Read read) {
            return !declared.contains(read.symbol()) && !assigned.contains(read.symbol());
        }
        boolean pure = expression instanceof Expression.Invocation call
                ? call.callee() instanceof Callee.BuiltIn builtIn
                        && builtIn.callbacks().isEmpty()
                        && !builtIn.hasEffect()
                : !(expression instanceof Expression.Target);
        return pure && Tree.operands(expression).stream().allMatch(this::isInvariant);
    }
}
