package io.zhat.stan.codegen;

import io.zhat.stan.graph.Nodes;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.runtime.StripProgram;
import io.zhat.stan.runtime.StripRoutines;
import io.zhat.stan.runtime.Wiring;
import io.zhat.stan.schedule.Batch;
import io.zhat.stan.schedule.ClusterTable;
import io.zhat.stan.schedule.LoopSchedule;
import io.zhat.stan.schedule.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Gives each root a slot. The rows of a loop lie side by side, so that the next loop can read them as a vector. */
final class MemoryPlan {
    private final Nodes nodes;
    private final ClusterTable rows;
    private final ProductFusion fusion;
    private final int[] slots;
    private final int sum;
    private int size;

    MemoryPlan(Circuit circuit, ClusterTable rows, ProductFusion fusion) {
        this.fusion = fusion;
        this.nodes = circuit.nodes();
        this.rows = rows;
        slots = new int[nodes.size()];
        IntStream.range(0, circuit.inputs()).forEach(input -> slots[input] = input);
        sum = circuit.inputs();
        size = sum + 1;
    }

    int size() {
        return size;
    }

    /** Returns the first of some new slots. Those of a wide loop have room for a whole last block. */
    int allocate(int count, boolean wide) {
        int start = size;
        size = Math.addExact(size, wide ? StripProgram.padded(count) : count);
        return start;
    }

    void place(Batch batch) {
        if (batch.shape().form() == Shape.Form.OPERATOR) {
            for (int row : batch.rows()) {
                int application = rows.root(row);
                slots[application] = size;
                IntStream.rangeClosed(1, nodes.op(application).operator().outputs())
                        .forEach(i -> slots[application + i] = allocate(1, false));
            }
        } else if (!batch.shape().term()) {
            int start = allocate(batch.rows().length, batch.wide());
            IntStream.range(0, batch.rows().length).forEach(i -> slots[rows.root(batch.rows()[i])] = start + i);
        }
    }

    int slot(int node) {
        return slots[node];
    }

    /** Returns the slot of a row's value, or of its first result. */
    int slotOfRow(int row) {
        return slots[rows.root(row)];
    }

    OperandLocation output(Batch batch) {
        return batch.shape().term()
                ? new OperandLocation.Fixed(false, sum)
                : new OperandLocation.Strided(false, slotOfRow(batch.rows()[0]), 1);
    }

    List<OperandLocation> arguments(Batch batch) {
        return IntStream.range(0, rows.argumentCount(batch.rows()[0]))
                .mapToObj(position -> location(references(batch, position)))
                .toList();
    }

    /**
     * Returns a loop of terms with its rows sorted by group, if they pick one of a few slots at random, as {@code a[g]}
     * does. A sum may take its terms in any order, and a run of one group needs one load and one store.
     */
    Batch sortedByGroup(Batch batch) {
        int[] groups = null;
        for (int position = 0; position < rows.argumentCount(batch.rows()[0]); position++) {
            int[] references = references(batch, position);
            if (Nodes.isConstant(references[0]) || fusion.isFused(references[0])) {
                continue;
            }
            OperandLocation location = location(references);
            if (location instanceof OperandLocation.Gathered gathered && !StripRoutines.hasRuns(gathered.slots())) {
                int[] sorted = Arrays.stream(gathered.slots()).sorted().toArray();
                groups = groups == null && StripRoutines.hasRuns(sorted) ? gathered.slots() : groups;
            } else if (!(location instanceof OperandLocation.Fixed)) {
                return batch; // its order serves another argument
            }
        }
        int[] keys = groups;
        if (keys == null) {
            return batch;
        }
        int[] order = LoopSchedule.sortedBy(IntStream.range(0, keys.length).toArray(), row -> keys[row]);
        return new Batch(
                batch.shape(), Arrays.stream(order).map(i -> batch.rows()[i]).toArray(), batch.wide());
    }

    private int[] references(Batch batch, int position) {
        return Arrays.stream(batch.rows())
                .map(row -> rows.argument(row, position))
                .toArray();
    }

    private OperandLocation location(int[] references) {
        if (Nodes.isConstant(references[0])) {
            return OperandLocation.ofConstants(
                    Arrays.stream(references).mapToDouble(nodes::constant).toArray());
        }
        return fusion.isFused(references[0])
                ? fusion.combination(references, this::slot)
                : OperandLocation.ofSlots(
                        Arrays.stream(references).map(this::slot).toArray());
    }

    Wiring wiring(int[] references) {
        return new Wiring(
                Arrays.stream(references)
                        .map(reference -> reference < 0 ? -1 : slots[reference])
                        .toArray(),
                Arrays.stream(references)
                        .mapToDouble(reference -> reference < 0 ? nodes.constant(reference) : 0)
                        .toArray());
    }
}
