package io.zhat.stan.shard;

import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/**
 * The statements of the generated quantities that need no rows.
 *
 * @param ofRows the variables of any block that do need them
 */
record GeneratedQuantities(List<Statement> kept, Set<Symbol> ofRows) {
    /** {@code counts} are the variables that follow from the number of rows. */
    static GeneratedQuantities of(List<Statement> block, Set<Symbol> ofEarlierRows, Set<Symbol> counts) {
        Set<Symbol> ofRows = new HashSet<>(ofEarlierRows);
        List<Statement> kept = new ArrayList<>(block);
        // A statement that goes takes what it assigns with it, and so the statements that use that.
        for (int size = -1; size != kept.size(); ) {
            size = kept.size();
            for (Iterator<Statement> statements = kept.iterator(); statements.hasNext(); ) {
                Statement statement = statements.next();
                Mentions mentions = new Mentions(statement);
                if (ofRows.stream().anyMatch(mentions::touches)
                        || Tree.contains(statement, inner -> spansRows(inner, counts))) {
                    ofRows.addAll(mentions.declared);
                    ofRows.addAll(mentions.assignments.keySet());
                    statements.remove();
                }
            }
        }
        return new GeneratedQuantities(kept, ofRows);
    }

    private static boolean spansRows(Statement statement, Set<Symbol> counts) {
        return (statement instanceof Statement.Declare || statement instanceof Statement.For)
                && Tree.expressions(statement).stream()
                        .flatMap(expression -> Mentions.reads(expression).stream())
                        .anyMatch(counts::contains);
    }
}
