package io.zhat.stan.eval;

import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.util.List;

/** Runs statements. Those that steer are in {@link ControlFlow}. */
final class Statements {
    private final Machine machine;
    private final ControlFlow controlFlow;
    private final Assignments assignments;

    Statements(Machine machine) {
        this.machine = machine;
        this.controlFlow = new ControlFlow(machine);
        this.assignments = new Assignments(machine);
    }

    ControlFlow controlFlow() {
        return controlFlow;
    }

    void run(Statement statement, Frame frame) {
        if (machine.path().is(0)) {
            return;
        }
        machine.enter(statement.span());
        try {
            if (machine.trace == null || !machine.regions().takes(statement, machine, frame)) {
                dispatch(statement, frame);
            }
        } catch (NotKnown notKnown) {
            machine.regions().blame(statement, machine);
            throw notKnown;
        } catch (Rejection rejection) {
            machine.abandonPath(Fault.at(statement.span(), rejection));
        } catch (Fault fault) {
            machine.abandonPath(fault);
        }
    }

    private void dispatch(Statement statement, Frame frame) {
        switch (statement.kind()) {
            case DECLARE -> declare((Statement.Declare) statement, frame);
            case ASSIGN -> assignments.run((Statement.Assign) statement, frame);
            case INCREMENT -> increment((Statement.Increment) statement, frame);
            case SAMPLE -> sample((Statement.Sample) statement, frame);
            case PERFORM -> machine.expressions.value(((Statement.Perform) statement).call(), frame);
            case MESSAGE -> Messages.run((Statement.Message) statement, machine, frame);
            case BLOCK -> {
                for (Statement inner : ((Statement.Block) statement).statements()) {
                    run(inner, frame);
                }
            }
            case IF -> controlFlow.branch((Statement.If) statement, frame);
            case FOR -> controlFlow.run((Statement.For) statement, frame);
            case FOR_EACH -> controlFlow.run((Statement.ForEach) statement, frame);
            case WHILE -> controlFlow.run((Statement.While) statement, frame);
            case BREAK -> controlFlow.breakLoop(frame);
            case CONTINUE -> controlFlow.continueLoop(frame);
            case RETURN -> controlFlow.run((Statement.Return) statement, frame);
        }
    }

    private void declare(Statement.Declare declare, Frame frame) {
        frame.declare(declare.symbol(), machine.expressions.blank(declare, frame), machine.path());
    }

    private void increment(Statement.Increment increment, Frame frame) {
        Real amount =
                Real.sum(machine.expressions.value(increment.amount(), frame).toReals());
        if (increment.jacobian()) {
            machine.incrementJacobian(increment.span(), amount);
        } else {
            machine.increment(increment.span(), amount);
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
}
