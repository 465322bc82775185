package io.zhat.stan.eval;

import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Index;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The variables from outside a statement that it reads or assigns. */
final class Uses {
    private final Set<Symbol> declared = new HashSet<>();
    private final Set<Symbol> used = new LinkedHashSet<>();
    private final Set<Symbol> assigned = new LinkedHashSet<>();

    Uses(Statement statement) {
        visit(statement);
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

    private void visit(@Nullable Statement statement) {
        if (statement instanceof Statement.Declare declare) {
            declared.add(declare.symbol());
            declare.sizes().forEach(this::read);
        } else if (statement instanceof Statement.Assign assign) {
            used.add(assign.symbol());
            assigned.add(assign.symbol());
            assign.brackets().forEach(this::readIndexes);
            read(assign.value());
        } else if (statement instanceof Statement.Increment increment) {
            read(increment.amount());
        } else if (statement instanceof Statement.Sample sample) {
            read(sample.density());
            Statement.Truncation truncation = sample.truncation();
            if (truncation != null) {
                read(truncation.lower());
                read(truncation.upper());
            }
        } else if (statement instanceof Statement.Perform perform) {
            read(perform.call());
        } else if (statement instanceof Statement.Block block) {
            block.statements().forEach(this::visit);
        } else if (statement instanceof Statement.If branch) {
            read(branch.condition());
            visit(branch.ifTrue());
            visit(branch.ifFalse());
        } else if (statement instanceof Statement.For loop) {
            declared.add(loop.counter());
            read(loop.from());
            read(loop.to());
            visit(loop.body());
        } else if (statement instanceof Statement.ForEach loop) {
            declared.add(loop.item());
            read(loop.container());
            visit(loop.body());
        } else if (statement instanceof Statement.While loop) {
            read(loop.condition());
            visit(loop.body());
        } else if (statement instanceof Statement.Message message) {
            message.parts().forEach(part -> read(part.value()));
        }
    }

    private void read(@Nullable Expression expression) {
        if (expression instanceof Expression.Read read) {
            used.add(read.symbol());
        } else if (expression instanceof Expression.Indexed indexed) {
            read(indexed.base());
            readIndexes(indexed.indexes());
        } else if (expression instanceof Expression.Invocation invocation) {
            invocation.arguments().forEach(this::read);
        } else if (expression instanceof Expression.Conditional conditional) {
            read(conditional.condition());
            read(conditional.ifTrue());
            read(conditional.ifFalse());
        } else if (expression instanceof Expression.Stack stack) {
            stack.items().forEach(this::read);
        }
    }

    private void readIndexes(List<Index> indexes) {
        for (Index index : indexes) {
            if (index instanceof Index.Single single) {
                read(single.position());
            } else if (index instanceof Index.Multiple multiple) {
                read(multiple.positions());
            } else if (index instanceof Index.Slice slice) {
                read(slice.from());
                read(slice.to());
            }
        }
    }
}
