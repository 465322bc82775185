package io.zhat.stan.eval;

import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Real;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Limits;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Branches, loops and jumps, as changes of the {@link Machine}'s path. */
final class ControlFlow {
    private final Machine machine;

    ControlFlow(Machine machine) {
        this.machine = machine;
    }

    void run(Statement.For loop, Frame frame) {
        int from = machine.expressions.integer(loop.from(), frame);
        long count = (long) machine.expressions.integer(loop.to(), frame) - from + 1;
        loop(loop.body(), frame, i -> i < count && bind(loop.counter(), Value.of((double) from + i), frame));
    }

    void run(Statement.ForEach loop, Frame frame) {
        Value container = machine.expressions.value(loop.container(), frame);
        Type type = loop.container().type();
        Value items = type.arrayRank() == 0 && type.rank() == 2
                ? container.transposed().cut(2, 0, new int[] {container.rows() * container.columns()})
                : container;
        loop(
                loop.body(),
                frame,
                i -> i < items.extent(0) && bind(loop.item(), items.item(i).copy(), frame));
    }

    void run(Statement.While loop, Frame frame) {
        Real start = machine.path();
        loop(loop.body(), frame, i -> goesOn(loop, i, start, frame));
    }

    private boolean bind(Symbol symbol, Value value, Frame frame) {
        frame.declare(symbol, value, machine.path());
        return true;
    }

    private boolean goesOn(Statement.While loop, int iteration, Real start, Frame frame) {
        if (!machine.path().equals(start) && !machine.path().isConstant()) {
            throw new NotKnown(); // only a jump on an unknown value may end this loop
        }
        if (iteration >= Limits.WHILE_ITERATIONS) {
            throw new SourceException(
                    loop.condition().span(),
                    "this loop has not ended after " + Limits.WHILE_ITERATIONS + " iterations");
        }
        return machine.expressions.truth(loop.condition(), frame).value() != 0;
    }

    void branch(Statement.If branch, Frame frame) {
        Real condition = machine.expressions.truth(branch.condition(), frame);
        if (condition.isKnown()) {
            Statement taken = condition.is(1) ? branch.ifTrue() : branch.ifFalse();
            if (taken != null) {
                machine.statements.run(taken, frame);
            }
            return;
        }
        Real outer = machine.path();
        Real otherwise = outer.and(condition.not());
        int jumps = frame.jumps;
        Real afterTrue = side(outer.and(condition), branch.ifTrue(), frame);
        Real afterFalse = side(otherwise, branch.ifFalse(), frame);
        machine.setPath(frame.jumps == jumps ? outer : afterTrue.or(afterFalse));
    }

    private Real side(Real path, @Nullable Statement statement, Frame frame) {
        machine.setPath(path);
        if (statement != null) {
            machine.statements.run(statement, frame);
        }
        return machine.path();
    }

    /** Runs {@code body} while {@code begin}, given the count of iterations so far, sets up another. */
    private void loop(Statement body, Frame frame, IntPredicate begin) {
        Real outer = machine.path();
        Real outerBroken = frame.broken;
        Real outerContinued = frame.continued;
        int jumps = frame.jumps;
        int returns = frame.returns;
        frame.broken = Real.ZERO;
        try {
            for (int i = 0; !machine.path().is(0) && begin.test(i); i++) {
                Real start = machine.path();
                Real brokenBefore = frame.broken;
                frame.continued = Real.ZERO;
                machine.statements.run(body, frame);
                boolean allLeft = machine.path().is(0) && frame.continued.is(0);
                boolean allGoOn = !allLeft && frame.returns == returns && frame.broken.equals(brokenBefore);
                machine.setPath(allGoOn ? start : machine.path().or(frame.continued));
            }
            machine.setPath(frame.returns == returns ? outer : machine.path().or(frame.broken));
        } finally {
            frame.jumps = jumps + frame.returns - returns;
            frame.broken = outerBroken;
            frame.continued = outerContinued;
        }
    }

    void run(Statement.Return exit, Frame frame) {
        Value result = machine.expressions.optional(exit.value(), frame);
        Value earlier = frame.result;
        if (result != null && earlier != null) {
            if (!result.hasShapeOf(earlier)) {
                throw new NotKnown();
            }
            frame.result = result.like(i -> machine.merge(result.get(i), earlier.get(i)));
        } else {
            // On an unknown path the function goes on, and may change the variable that it returned.
            frame.result = result == null || machine.path().isConstant() ? result : result.copy();
        }
        frame.returns++;
        jump(frame);
    }

    void breakLoop(Frame frame) {
        frame.broken = frame.broken.or(machine.path());
        jump(frame);
    }

    void continueLoop(Frame frame) {
        frame.continued = frame.continued.or(machine.path());
        jump(frame);
    }

    private void jump(Frame frame) {
        frame.jumps++;
        machine.setPath(Real.ZERO);
    }
}
