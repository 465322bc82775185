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
        if (variable.isScalar()) {
            frame.replace(symbol, local ? source : Value.of(machine.merge(source.real(), variable.real())));
            return;
        }
        Value target = variable;
        int start = 0;
        for (int field : assign.fields()) {
            for (int k = 0; k < field; k++) {
                start += target.part(k).size();
            }
            target = target.part(field);
        }
        Indexing selection = new Indexing(target, symbol::name);
        for (List<Index> bracket : assign.brackets()) {
            machine.expressions.narrow(selection, bracket, frame);
        }
        List<Value> sources = source.leaves();
        List<Value> targets = target.leaves();
        for (int k = 0; k < targets.size(); k++) {
            Value from = sources.get(k);
            int[] inner = Arrays.copyOfRange(
                    targets.get(k).shape(), target.rank(), targets.get(k).rank());
            requireShape(symbol, Value.joined(selection.shape(), inner), from);
            int each = Value.sizeOf(inner);
            for (int i = 0; i < from.size(); i++) {
                int offset = start + selection.offset(i / each) * each + i % each;
                variable.set(offset, local ? from.get(i) : machine.merge(from.get(i), variable.get(offset)));
            }
            start += targets.get(k).size();
        }
    }

    private static void requireShape(Symbol symbol, int[] shape, Value source) {
        if (!Arrays.equals(shape, source.shape()) && (source.size() > 0 || Value.sizeOf(shape) > 0)) {
            throw new Rejection("the sizes differ in this assignment to " + symbol.name() + ": "
                    + Arrays.toString(shape) + " on the left, " + Arrays.toString(source.shape()) + " on the right");
        }
    }
}
