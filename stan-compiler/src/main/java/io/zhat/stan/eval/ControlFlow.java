package io.zhat.stan.eval;

import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Real;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Branches, loops and jumps, as changes of the {@link Machine}'s path. */
final class ControlFlow {
    /** With no more iterations than this to go, tracing them all is cheaper than a region that stops early. */
    private static final int FEW_ITERATIONS = 16;

    private final Machine machine;

    ControlFlow(Machine machine) {
        this.machine = machine;
    }

    /** As in Stan, the upper bound is that of each iteration, not that of the first. */
    void run(Statement.For loop, Frame frame) {
        int from = machine.expressions.integer(loop.from(), frame);
        int firstTo = machine.expressions.integer(loop.to(), frame);
        Real start = machine.path();
        boolean[] unrolled = {false};
        long count = (long) firstTo - from + 1;
        int nodes = machine.trace == null ? 0 : machine.trace.nodes().size();
        loop(loop.body(), frame, i -> {
            long counter = (long) from + i;
            if (!unrolled[0] && hasNarrowed(start) && (loop.boundVaries() || counter <= firstTo)) {
                unrolled[0] = !loop.boundVaries() && mayUnroll(loop, firstTo - counter + 1);
                if (!unrolled[0] && !decidePath()) {
                    return false;
                }
            }
            if (i > 0 && i % LoopWatch.LONG_LOOP == 0) {
                LoopWatch.checkLongLoop(loop, i, count, nodes, machine);
            }
            int to = firstTo;
            if (loop.boundVaries() && i > 0) {
                to = machine.expressions.integer(loop.to(), frame);
                LoopWatch.limit(counter > firstTo ? i : 0, loop.to(), machine);
            }
            return counter <= to && bind(loop.counter(), Value.of((double) counter), frame);
        });
        if (count > LoopWatch.LONG_LOOP && machine.progress != null) {
            machine.progress.iterate(count, count);
        }
    }

    /** As in Stan, an item is read when its iteration begins. */
    void run(Statement.ForEach loop, Frame frame) {
        Value first = machine.expressions.value(loop.container(), frame);
        Type type = loop.container().type();
        boolean byColumns = type.arrayRank() == 0 && type.rank() == 2;
        Real start = machine.path();
        loop(loop.body(), frame, i -> {
            boolean again = loop.containerVaries() && i > 0;
            if (again && hasNarrowed(start) && !decidePath()) {
                return false;
            }
            Value items = again ? machine.expressions.value(loop.container(), frame) : first;
            if (i >= (byColumns ? items.rows() * items.columns() : items.extent(0))) {
                return false;
            }
            Value item = byColumns ? items.item(i % items.rows()).item(i / items.rows()) : items.item(i);
            return bind(loop.item(), item.copy(), frame);
        });
    }

    void run(Statement.While loop, Frame frame) {
        Real start = machine.path();
        LoopWatch watch = new LoopWatch(loop, machine, frame);
        loop(loop.body(), frame, i -> {
            if (hasNarrowed(start) && (machine.regions().takesRest(loop, machine, frame) || !decidePath())) {
                return false;
            }
            Real condition = machine.expressions.truth(loop.condition(), frame);
            // A region evaluates the condition once more.
            if (!condition.isKnown()
                    && machine.regions()
                            .cache
                            .uses(loop.condition(), machine.program)
                            .mayRunTwice()
                    && machine.regions().takesRest(loop, machine, frame)) {
                return false;
            }
            if (condition.intValue() == 0) {
                return false;
            }
            watch.check(i);
            return true;
        });
    }

    private boolean bind(Symbol symbol, Value value, Frame frame) {
        frame.declare(symbol, value, machine.path());
        return true;
    }

    /** Returns whether a jump on an unknown value may have left the loop that began on the path {@code start}. */
    private boolean hasNarrowed(Real start) {
        return !machine.path().isConstant() && !machine.path().equals(start);
    }

    /** Finds out whether the present path is taken, or throws {@link NotKnown}. */
    private boolean decidePath() {
        boolean taken = machine.path().graph().decide(machine.path()) != 0;
        machine.setPath(Real.of(taken));
        return taken;
    }

    /**
     * Returns whether to trace iterations that a jump may skip. A loop over the rows of a container seldom leaves early,
     * while a series or a search leaves long before its bound.
     */
    private boolean mayUnroll(Statement.For loop, long remaining) {
        if (machine.path().graph().canDecide()) {
            return false;
        }
        if (remaining <= FEW_ITERATIONS) {
            return true;
        }
        Footprint footprint = machine.regions().cache.footprint(loop, Set.of());
        List<Expression> expressions = new ArrayList<>();
        Tree.walk(loop.body(), inner -> Tree.expressions(inner).forEach(root -> Tree.walk(root, expressions::add)));
        return expressions.stream()
                .anyMatch(expression -> expression instanceof Expression.Indexed indexed
                        && indexed.base() instanceof Expression.Read read
                        && !footprint.assigns(read.symbol())
                        && Uses.read(indexed).contains(loop.counter()));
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
        machine.countLoops(1);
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
            machine.countLoops(-1);
            frame.jumps = jumps + frame.returns - returns;
            frame.broken = outerBroken;
            frame.continued = outerContinued;
        }
    }

    void run(Statement.Return exit, Frame frame) {
        exit(machine.expressions.optional(exit.value(), frame), frame);
    }

    void exit(@Nullable Value result, Frame frame) {
        Value earlier = frame.result;
        if (result != null && earlier != null && !result.hasShapeOf(earlier)) {
            machine.requirePath();
        }
        if (result != null && earlier != null && !machine.path().isConstant()) {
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
