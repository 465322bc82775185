package io.zhat.stan.eval;

import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Index;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;

/** Runs statements. Those that steer are in {@link ControlFlow}. */
final class Statements {
    private final Machine machine;
    private final ControlFlow controlFlow;

    Statements(Machine machine) {
        this.machine = machine;
        this.controlFlow = new ControlFlow(machine);
    }

    void run(Statement statement, Frame frame) {
        if (machine.path().is(0)) {
            return;
        }
        machine.enter(statement.span());
        try {
            dispatch(statement, frame);
        } catch (Rejection rejection) {
            machine.abandonPath(Fault.at(statement.span(), rejection));
        } catch (Fault fault) {
            machine.abandonPath(fault);
        }
    }

    private void dispatch(Statement statement, Frame frame) {
        Expressions expressions = machine.expressions;
        if (statement instanceof Statement.Assign assign) {
            assign(assign, frame);
        } else if (statement instanceof Statement.Block block) {
            for (Statement inner : block.statements()) {
                run(inner, frame);
            }
        } else if (statement instanceof Statement.Declare declare) {
            double blank = declare.symbol().type().base() == Type.Base.INT ? Integer.MIN_VALUE : Double.NaN;
            frame.declare(declare.symbol(), Value.filled(blank, expressions.shape(declare, frame)), machine.path());
        } else if (statement instanceof Statement.Increment increment) {
            Real amount = Real.sum(expressions.value(increment.amount(), frame).toReals());
            if (increment.jacobian()) {
                machine.incrementJacobian(increment.span(), amount);
            } else {
                machine.increment(increment.span(), amount);
            }
        } else if (statement instanceof Statement.Sample sample) {
            sample(sample, frame);
        } else if (statement instanceof Statement.Perform perform) {
            expressions.value(perform.call(), frame);
        } else if (statement instanceof Statement.Message message) {
            say(message, frame);
        } else {
            controlFlow.run(statement, frame);
        }
    }

    private void assign(Statement.Assign assign, Frame frame) {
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

    private void sample(Statement.Sample sample, Frame frame) {
        List<Value> arguments = machine.expressions.values(sample.density().arguments(), frame);
        Real amount =
                machine.expressions.calls().invoke(sample.density(), arguments).real();
        Statement.Truncation truncation = sample.truncation();
        if (truncation != null) {
            amount = new Truncator(machine, sample.density(), truncation, frame).truncate(amount, arguments);
        }
        machine.increment(sample.span(), amount);
    }

    private void say(Statement.Message message, Frame frame) {
        if (machine.trace != null && message.severity() != Statement.Severity.REJECT) {
            throw new NotKnown(); // it must happen at each evaluation, and only if it is reached
        }
        StringBuilder text = new StringBuilder();
        for (Statement.Part part : message.parts()) {
            text.append(part.text());
            Value value = machine.expressions.optional(part.value(), frame);
            if (value != null) {
                text.append(value);
            }
        }
        switch (message.severity()) {
            case PRINT -> System.err.println(text);
            case REJECT -> throw new Rejection(text.toString());
            case FATAL -> throw new SourceException(message.span(), text.toString());
        }
    }
}
