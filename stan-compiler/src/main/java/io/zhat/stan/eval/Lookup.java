package io.zhat.stan.eval;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.value.Value;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The indexes of one expression that depend on the parameters. The trace keeps their axes whole, and picks last. */
final class Lookup {
    /** Along an axis this short, comparing with each position is quicker than an operator, and it vectorises. */
    private static final int SHORT_AXIS = 8;

    private final Machine machine;
    private final Expression.Indexed place;
    private final Value container;
    private final NavigableMap<Integer, Value> positionsOnAxis = new TreeMap<>();

    Lookup(Machine machine, Expression.Indexed place, Value container) {
        this.machine = machine;
        this.place = place;
        this.container = container;
    }

    /** Takes over the next index of a selection, unless it is known or a recording had better decide it. */
    boolean takes(Indexing selection, Value positions) {
        if (positions.isConstant()) {
            return false;
        }
        int extent = selection.nextExtent();
        boolean decided = Objects.requireNonNull(machine.trace).canDecide()
                && positions.rank() == 0
                && extent > SHORT_AXIS
                && !container.isConstant();
        if (decided || extent == 0) {
            return false;
        }
        positionsOnAxis.put(selection.nextAxis(), positions);
        selection.slice(1, extent);
        return true;
    }

    Value pickFrom(Value candidates) {
        if (positionsOnAxis.isEmpty()) {
            return candidates;
        }
        Value picked = candidates;
        for (var entry : positionsOnAxis.descendingMap().entrySet()) {
            picked = pick(picked, entry.getKey(), entry.getValue());
        }
        return picked;
    }

    private Value pick(Value candidates, int axis, Value positions) {
        if (candidates.hasParts()) {
            List<Value> parts = candidates.parts().stream()
                    .map(part -> pick(part, axis, positions))
                    .toList();
            int rank = candidates.rank() - 1 + positions.rank();
            return Value.ofParts(Arrays.copyOf(parts.get(0).axes(), rank), parts);
        }
        int[] shape = candidates.shape();
        int[] before = Arrays.copyOf(shape, axis);
        int[] after = Arrays.copyOfRange(shape, axis + 1, shape.length);
        GatherShape layout = new GatherShape(Value.sizeOf(before), shape[axis], Value.sizeOf(after), positions.size());
        for (Real position : positions.toReals()) {
            Checks.require(
                    position.atLeast(1).and(position.atMost(layout.extent())),
                    () -> "the index " + position + " is out of range for "
                            + place.base().span().text());
        }
        int[] result = Stream.of(before, positions.shape(), after)
                .flatMapToInt(IntStream::of)
                .toArray();
        if (layout.extent() <= SHORT_AXIS) {
            return Value.generate(result, i -> select(candidates, layout, i, positions.get(layout.position(i))));
        }
        machine.regions().charge(place, candidates, false);
        Real[] picked;
        if (candidates.isConstant()) {
            double[] table = candidates.toDoubles();
            Operator gather = machine.regions()
                    .cache
                    .operator(List.of(layout, DoubleBuffer.wrap(table)), () -> new Gather(layout, table));
            picked = Real.apply(gather, positions.toReals());
        } else {
            picked = Real.apply(
                    new Gather(layout, null),
                    Stream.of(positions, candidates)
                            .flatMap(value -> Arrays.stream(value.toReals()))
                            .toArray(Real[]::new));
        }
        return Value.generate(result, i -> picked[i]);
    }

    private static Real select(Value candidates, GatherShape layout, int output, Real position) {
        Real picked = candidates.get(layout.source(output, 0));
        for (int k = 1; k < layout.extent(); k++) {
            picked = Real.select(position.equalTo(Real.of(k + 1)), candidates.get(layout.source(output, k)), picked);
        }
        return picked;
    }

    /** Candidates of the shape [before, extent, after], and what is picked of the shape [before, count, after]. */
    private record GatherShape(int before, int extent, int after, int count) {
        /** Returns which of the positions an output uses. */
        int position(int output) {
            return output / after % count;
        }

        int source(int output, int k) {
            return (output / after / count * extent + k) * after + output % after;
        }
    }

    /** Its inputs are the positions, and then the candidates unless they are constants in {@code table}. */
    @SuppressWarnings("ArrayRecordComponent") // equal tables are one array
    private record Gather(GatherShape layout, double @Nullable [] table) implements Operator, Operator.Workspace {
        @Override
        public int outputs() {
            return layout.before() * layout.count() * layout.after();
        }

        @Override
        public Workspace newWorkspace() {
            return this;
        }

        @Override
        public void forward(double[] in, double[] out) {
            for (int i = 0; i < out.length; i++) {
                out[i] = table == null ? in[layout.count() + source(i, in)] : table[source(i, in)];
            }
        }

        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            for (int i = 0; table == null && i < out.length; i++) {
                inAdjoint[layout.count() + source(i, in)] += outAdjoint[i];
            }
        }

        /** A guard rejects a position out of range, but only afterwards. */
        private int source(int output, double[] in) {
            int position = (int) in[layout.position(output)];
            return layout.source(output, Math.min(Math.max(position, 1), layout.extent()) - 1);
        }
    }
}
