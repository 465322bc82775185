package io.zhat.stan.eval;

import io.zhat.stan.eval.Uses.Effect;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One run of a statement that a trace leaves to run time. It becomes an operator from the variables that the statement
 * uses to those that it assigns, and {@link RegionBody} is that operator's formula.
 */
final class Region {
    /** Real data up to this size are inputs rather than constants, so that all rows of a loop share one operator. */
    private static final int MOST_LIFTED = 64;

    /**
     * A variable as the statement sees it. A pinned one has only the items at {@code positions}, counted from 1, and
     * {@code pins} says for each of its first indexes which of these it picks.
     */
    record Variable(Symbol symbol, Value value, boolean assigned, List<Integer> positions, List<Integer> pins) {}

    private final Statement statement;
    private final Machine machine;
    private final Frame frame;
    private final Uses uses;
    private final List<Variable> variables = new ArrayList<>();
    private Footprint footprint;

    Region(Statement statement, Machine machine, Frame frame) {
        this.statement = statement;
        this.machine = machine;
        this.frame = frame;
        RegionCache cache = machine.regions().cache;
        uses = cache.uses(statement, machine.program);
        Set<Symbol> unpinned = new HashSet<>();
        do {
            footprint = cache.footprint(statement, unpinned);
        } while (!gather(unpinned));
    }

    Statement statement() {
        return statement;
    }

    List<Variable> variables() {
        return variables;
    }

    /** Returns whether nothing in it depends on the parameters, so that it can be traced like any statement. */
    boolean isConstant() {
        return !uses.has(Effect.DRAWS)
                && !uses.has(Effect.READS_TARGET)
                && variables.stream().allMatch(variable -> variable.value().isConstant());
    }

    /** Adds the operator to the trace, and does with its results what the statement would have done. */
    void apply() {
        Capture capture = new Capture();
        for (Variable variable : variables) {
            Value value = variable.value();
            capture.add(
                    value,
                    value.size() <= MOST_LIFTED && variable.symbol().type().base() != Type.Base.INT);
        }
        capture.add(Value.of(uses.has(Effect.READS_TARGET) ? machine.target : Real.ZERO), false);
        boolean draws = uses.has(Effect.DRAWS);
        capture.add(Value.of(draws ? machine.randomness.seed() : Real.ZERO), false);
        capture.add(Value.of(draws ? machine.randomness.nextCall() : 0), draws);
        Regions regions = machine.regions();
        RegionBody.Variant variant = new RegionBody.Variant(
                footprint,
                capture.templates(),
                variables.stream().map(Variable::pins).toList(),
                machine.withJacobian,
                regions.depth);
        int outputs = RegionBody.ASSIGNED
                + variables.stream()
                        .filter(Variable::assigned)
                        .mapToInt(variable -> variable.value().size())
                        .sum();
        Operator operator = regions.cache.operator(
                variant,
                () -> new RegionBody(statement, machine.program, frame.slots(), variant, regions.cache)
                        .operator(outputs, draws));
        Real[] results = machine.runIfValid(operator, capture.inputs());
        Graph trace = Objects.requireNonNull(machine.trace);
        if (uses.has(Effect.SPEAKS)) {
            machine.order(results[RegionBody.RAN]);
        } else {
            trace.keep(results[RegionBody.RAN]);
        }
        if (uses.has(Effect.INCREMENTS)) {
            machine.increment(statement.span(), results[RegionBody.INCREMENT]);
        }
        int next = RegionBody.ASSIGNED;
        for (Variable variable : variables) {
            if (variable.assigned()) {
                assign(variable, results, next);
                next += variable.value().size();
            }
        }
        if (uses.jumps()) {
            jump(results);
        }
    }

    /** Finds the variables. If the pins of one are of no use, it adds that one to {@code unpinned} and fails. */
    private boolean gather(Set<Symbol> unpinned) {
        variables.clear();
        for (Symbol symbol : footprint.variables()) {
            Value value = frame.get(symbol);
            List<Integer> positions = new ArrayList<>();
            List<Integer> pins = new ArrayList<>();
            for (Expression index : footprint.pins(symbol)) {
                Integer position = position(index);
                if (position == null || position < 1 || position > value.extent(0)) {
                    unpinned.add(symbol);
                    return false;
                }
                if (!positions.contains(position)) {
                    positions.add(position);
                }
                pins.add(positions.indexOf(position) + 1);
            }
            List<Value> items =
                    positions.stream().map(position -> value.item(position - 1)).toList();
            Value seen =
                    items.isEmpty() ? value : Value.stack(items, items.get(0).shape());
            variables.add(new Variable(symbol, seen, footprint.assigns(symbol), positions, pins));
        }
        return true;
    }

    /** Returns the value of a pin if data decide it. It may have none, since the statement need not reach it. */
    private @Nullable Integer position(Expression index) {
        Integer pinned = frame.pinned(index);
        if (pinned != null
                || !Uses.read(index).stream().allMatch(read -> frame.get(read).isConstant())) {
            return pinned;
        }
        try {
            return machine.expressions.integer(index, frame);
        } catch (Fault fault) {
            return null;
        }
    }

    private void assign(Variable variable, Real[] results, int from) {
        Symbol symbol = variable.symbol();
        Value old = frame.get(symbol);
        boolean local = frame.isLocalTo(symbol, machine.path());
        int size = variable.value().size();
        int itemSize = size / Math.max(1, variable.positions().size());
        for (int i = 0; i < size; i++) {
            int offset = variable.positions().isEmpty()
                    ? i
                    : (variable.positions().get(i / itemSize) - 1) * itemSize + i % itemSize;
            Real element = local ? results[from + i] : machine.merge(results[from + i], old.get(offset));
            if (old.isScalar()) {
                frame.replace(symbol, Value.of(element));
            } else {
                old.set(offset, element);
            }
        }
    }

    private void jump(Real[] results) {
        Arrays.stream(results, RegionBody.WENT_ON, RegionBody.RESULT).forEach(flag -> flag.assume(Range.UNIT));
        ControlFlow controlFlow = machine.statements.controlFlow();
        Real outer = machine.path();
        Real broke = outer.and(results[RegionBody.BROKE]);
        Real continued = outer.and(results[RegionBody.CONTINUED]);
        Real returned = outer.and(results[RegionBody.RETURNED]);
        Real wentOn = outer.and(results[RegionBody.WENT_ON]);
        if (uses.has(Effect.BREAKS)) {
            machine.setPath(broke);
            controlFlow.breakLoop(frame);
        }
        if (uses.has(Effect.CONTINUES)) {
            machine.setPath(continued);
            controlFlow.continueLoop(frame);
        }
        if (uses.has(Effect.RETURNS)) {
            machine.setPath(returned);
            controlFlow.exit(Value.of(results[RegionBody.RESULT]), frame);
        }
        machine.setPath(statement instanceof Statement.Return ? Real.ZERO : wentOn);
    }
}
