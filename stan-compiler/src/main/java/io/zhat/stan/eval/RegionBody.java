package io.zhat.stan.eval;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.ValueOperator;
import io.zhat.stan.replay.TraceTree;
import io.zhat.stan.source.Heap;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Limits;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Runs the statement of a {@link Region} on inputs that are plain values, a tape's or a recording's. They are the
 * variables, and then the target, the seed and the number of the random call.
 */
record RegionBody(Statement statement, Program program, int slots, Variant variant, RegionCache cache) {
    // The outputs. The first is always 1, and the four from WENT_ON on say how the statement ended.
    static final int RAN = 0;
    static final int INCREMENT = 1;
    static final int WENT_ON = 2;
    static final int BROKE = 3;
    static final int CONTINUED = 4;
    static final int RETURNED = 5;
    static final int RESULT = 6;
    static final int ASSIGNED = 7;

    /** All that tells one operator from another. A footprint belongs to one statement, and equals only itself. */
    record Variant(
            Footprint footprint,
            List<Capture.Template> templates,
            List<List<Integer>> pins,
            boolean withJacobian,
            int depth) {}

    /** Random numbers seldom take a path twice, so a statement that draws them is evaluated anew each time. */
    Operator operator(int outputs, boolean draws) {
        return draws
                ? new ValueOperator(outputs, inputs -> run(inputs, true))
                : new TraceTree(outputs, cache.differentiable, inputs -> run(inputs, false));
    }

    private Real[] run(Real[] inputs, boolean draws) {
        List<Value> given = Capture.restore(variant.templates(), inputs);
        int count = variant.pins().size();
        Randomness randomness = draws
                ? Randomness.derive(
                        given.get(count + 1).real(), given.get(count + 2).real().intValue())
                : Randomness.none();
        Machine machine = new Machine(program, Real.graphOf(inputs), randomness);
        if (machine.trace != null) {
            machine.use(new Regions(cache, variant.depth() + 1));
        }
        machine.withJacobian = variant.withJacobian();
        machine.iterationLimit = draws ? Limits.RANDOM_ITERATIONS : Limits.STEERED_ITERATIONS;
        machine.target = given.get(count).real();
        Real[] outputs = new Real[ASSIGNED];
        outputs[INCREMENT] = Real.ZERO;
        machine.listener = (place, amount) -> outputs[INCREMENT] = outputs[INCREMENT].plus(amount);
        Frame frame = frame(given);
        try {
            machine.statements.run(statement, frame);
        } catch (Fault fault) {
            throw new Rejection(String.valueOf(fault.getMessage()));
        } catch (OutOfMemoryError error) {
            throw Heap.ranOut(statement.span(), "running this");
        }
        outputs[RAN] = Real.ONE;
        outputs[WENT_ON] = machine.path();
        outputs[BROKE] = frame.broken;
        outputs[CONTINUED] = frame.continued;
        outputs[RETURNED] = machine.path().or(frame.broken).or(frame.continued).not();
        outputs[RESULT] = frame.result == null ? Real.ZERO : frame.result.real();
        List<Real> all = new ArrayList<>(Arrays.asList(outputs));
        for (Symbol symbol : variant.footprint().variables()) {
            if (variant.footprint().assigns(symbol)) {
                all.addAll(Arrays.asList(frame.get(symbol).toReals()));
            }
        }
        return all.toArray(Real[]::new);
    }

    private Frame frame(List<Value> given) {
        Frame frame = new Frame(slots);
        Footprint footprint = variant.footprint();
        int next = 0;
        for (Symbol symbol : footprint.variables()) {
            Value value = given.get(next);
            frame.declare(symbol, footprint.assigns(symbol) ? value.copy() : value, Real.ONE);
            List<Expression> indexes = footprint.pins(symbol);
            for (int i = 0; i < indexes.size(); i++) {
                frame.pin(indexes.get(i), variant.pins().get(next).get(i));
            }
            next++;
        }
        return frame;
    }
}
