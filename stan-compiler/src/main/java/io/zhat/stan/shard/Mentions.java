package io.zhat.stan.shard;

import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** What a piece of a tree declares, reads and assigns. */
final class Mentions {
    final Set<Symbol> declared = new HashSet<>();
    final List<Symbol> reads = new ArrayList<>();
    final Map<Symbol, List<Statement.Assign>> assignments = new LinkedHashMap<>();

    Mentions(Statement statement) {
        Tree.walk(statement, inner -> {
            if (inner instanceof Statement.Declare declare) {
                declared.add(declare.symbol());
            } else if (inner instanceof Statement.Assign assign) {
                assignments
                        .computeIfAbsent(assign.symbol(), unused -> new ArrayList<>())
                        .add(assign);
            }
            Tree.expressions(inner).forEach(expression -> reads.addAll(reads(expression)));
        });
    }

    static List<Symbol> reads(Expression expression) {
        List<Symbol> symbols = new ArrayList<>();
        Tree.walk(expression, inner -> {
            if (inner instanceof Expression.Read read) {
                symbols.add(read.symbol());
            }
        });
        return symbols;
    }

    static boolean any(Expression expression, Predicate<Expression> test) {
        return test.test(expression) || Tree.operands(expression).stream().anyMatch(inner -> any(inner, test));
    }

    boolean touches(Symbol symbol) {
        return declared.contains(symbol) || assignments.containsKey(symbol) || reads.contains(symbol);
    }
}
