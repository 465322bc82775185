package io.zhat.stan.eval;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.TapeOperator;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The statements that cannot be traced, such as a {@code while} on a parameter or a {@code print}. Each becomes an
 * operator of the compiled function that runs the evaluator on it, so only that statement is slow.
 */
final class Regions {
    private final Set<Statement> deferred = Collections.newSetFromMap(new IdentityHashMap<>());
    private final boolean differentiable;

    private Regions(boolean differentiable) {
        this.differentiable = differentiable;
    }

    /** Returns the first attempt at a trace that succeeds. Each that fails has found one more region. */
    static <T> T settle(boolean differentiable, Function<Regions, T> attempt) {
        Regions regions = new Regions(differentiable);
        while (true) {
            int known = regions.deferred.size();
            try {
                return attempt.apply(regions);
            } catch (NotKnown notKnown) {
                if (regions.deferred.size() == known) {
                    throw notKnown;
                }
            }
        }
    }

    /** Runs a statement that stands in no loop or branch. */
    void run(Statement statement, Machine machine, Frame frame) {
        if (deferred.contains(statement)) {
            defer(statement, machine, frame);
            return;
        }
        int known = deferred.size();
        try {
            if (statement instanceof Statement.Block block) {
                block.statements().forEach(inner -> run(inner, machine, frame));
            } else {
                machine.statements.run(statement, frame);
            }
        } catch (NotKnown notKnown) {
            // A variable whose size is unknown takes its whole block with it.
            if (deferred.size() == known && !(statement instanceof Statement.Declare)) {
                deferred.add(statement);
            }
            throw notKnown;
        }
    }

    private void defer(Statement statement, Machine machine, Frame frame) {
        Uses uses = new Uses(statement);
        List<Symbol> used = uses.used();
        List<Symbol> assigned = uses.assigned();
        List<Value> values = new ArrayList<>(used.stream().map(frame::get).toList());
        values.add(Value.of(machine.target.isConstant() || differentiable ? machine.target : Real.ZERO));
        values.add(Value.of(machine.randomness.seed()));
        Capture capture = new Capture(values);
        Program program = machine.program;
        boolean withJacobian = machine.withJacobian;
        int number = machine.randomness.nextCall();
        UnaryOperator<Real[]> formula = inputs -> {
            List<Value> given = capture.restore(inputs);
            Machine later = new Machine(
                    program, null, Randomness.derive(given.get(used.size() + 1).real(), number));
            later.withJacobian = withJacobian;
            later.target = given.get(used.size()).real();
            Frame inner = new Frame(program.slots());
            for (int i = 0; i < used.size(); i++) {
                inner.declare(
                        used.get(i),
                        assigned.contains(used.get(i)) ? given.get(i).copy() : given.get(i),
                        Real.ONE);
            }
            try {
                later.statements.run(statement, inner);
            } catch (Fault fault) {
                throw new Rejection(String.valueOf(fault.getMessage()));
            }
            return Stream.concat(
                            Stream.of(later.target),
                            assigned.stream()
                                    .flatMap(symbol ->
                                            Arrays.stream(inner.get(symbol).toReals())))
                    .toArray(Real[]::new);
        };
        int outputs = 1
                + assigned.stream().mapToInt(symbol -> frame.get(symbol).size()).sum();
        Graph trace = Objects.requireNonNull(machine.trace);
        Real[] results = trace.record(
                differentiable ? new TapeOperator(outputs, formula) : new ValueOperator(outputs, formula),
                capture.inputs());
        if (machine.survey == null) {
            machine.target = results[0];
        } else if (uses.mayIncrement()) {
            machine.survey.addTerm(statement.span(), results[0]);
        }
        trace.guard(results[0].equalTo(results[0])); // keeps the region alive, though nothing may read what it assigns
        int next = 1;
        for (Symbol symbol : assigned) {
            int start = next;
            Value old = frame.get(symbol);
            frame.replace(symbol, old.like(i -> results[start + i]));
            next += old.size();
        }
    }
}
