package io.zhat.stan.eval;

import io.zhat.stan.graph.Rejection;
import io.zhat.stan.tree.Index;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;

/** Writes values into variables, or into parts of them. */
final class Assignments {
    private final Machine machine;

    Assignments(Machine machine) {
        this.machine = machine;
    }

    void run(Statement.Assign assign, Frame frame) {
        Symbol symbol = assign.symbol();
        // A copy, since the right side may be a view of the variable.
        Value source = machine.expressions.value(assign.value(), frame).copy();
        Value variable = frame.get(symbol);
        boolean local = frame.isLocalTo(symbol, machine.path());
        if (variable.rank() == 0) {
            frame.replace(symbol, local ? source : Value.of(machine.merge(source.real(), variable.real())));
            return;
        }
        Indexing selection = new Indexing(variable, symbol::name);
        for (List<Index> bracket : assign.brackets()) {
            machine.expressions.narrow(selection, bracket, frame);
        }
        int[] shape = selection.shape();
        if (!Arrays.equals(shape, source.shape()) && (source.size() > 0 || Value.sizeOf(shape) > 0)) {
            throw new Rejection("the sizes differ in this assignment to " + symbol.name() + ": "
                    + Arrays.toString(shape) + " on the left, " + Arrays.toString(source.shape()) + " on the right");
        }
        for (int i = 0; i < source.size(); i++) {
            int offset = selection.offset(i);
            variable.set(offset, local ? source.get(i) : machine.merge(source.get(i), variable.get(offset)));
        }
    }
}
