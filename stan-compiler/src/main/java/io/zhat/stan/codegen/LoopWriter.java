package io.zhat.stan.codegen;

import io.zhat.stan.runtime.Loops;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/** Writes a pass as the body of a method {@code (int from, int to)}. */
final class LoopWriter extends PassWriter {
    private static final Type DOUBLE = Type.DOUBLE_TYPE;
    private static final Type DOUBLES = Type.getType(double[].class);
    private static final Type LOOPS = Type.getType(Loops.class);

    /**
     * What a recurrence hands from one row to the next: the node {@code load} reads what {@code store} wrote a row ago. It
     * goes in a local variable, since the way through memory takes longer than most steps of a recurrence.
     */
    private record Carry(int load, Pass.Store store, int local) {}

    private final GeneratorAdapter code;
    private final Pass pass;
    private final IdentityHashMap<Object, Integer> tableLocals = new IdentityHashMap<>();
    private final Map<Pass.Store, Integer> sums = new LinkedHashMap<>();
    private final int values;
    private final int adjoints;
    private final int row;
    private @Nullable Carry carry;

    LoopWriter(GeneratorAdapter code, Pass pass, List<Object> tables) {
        super(code, pass, Loops.class, tables);
        this.code = code;
        this.pass = pass;
        values = field("values");
        adjoints = field("adjoints");
        row = code.newLocal(Type.INT_TYPE);
    }

    /** Writes the method. A backward pass must be {@code descending}, since a row may have used those before it. */
    void write(int rows, boolean descending) {
        int[] needed = pass.needed();
        Arrays.stream(needed).mapToObj(pass::load).forEach(this::fetchTable);
        pass.stores.forEach(store -> fetchTable(store.place()));
        Arrays.stream(needed).filter(pass::isInvariant).forEach(this::define);
        if (rows == 1) {
            code.push(0);
            code.storeLocal(row);
            writeRow(needed);
        } else {
            findCarry(rows, descending);
            writeLoop(needed, descending);
        }
        code.returnValue();
        code.endMethod();
    }

    private void findCarry(int rows, boolean descending) {
        for (Pass.Store store : pass.stores) {
            for (int node : pass.needed()) {
                OperandLocation load = pass.load(node);
                if (load != null
                        && (descending
                                ? store.place().follows(load, rows)
                                : store.overwrites() && load.follows(store.place(), rows))) {
                    // The first row of a forward pass finds its value in memory. A backward pass carries an addition.
                    if (descending) {
                        code.push(0.0);
                    } else {
                        code.loadArg(0);
                        code.storeLocal(row);
                        address(load);
                        code.arrayLoad(DOUBLE);
                    }
                    carry = new Carry(node, store, save(DOUBLE));
                    return;
                }
            }
        }
    }

    private void writeLoop(int[] needed, boolean descending) {
        for (Pass.Store store : pass.stores) {
            if (store.place() instanceof OperandLocation.Fixed) {
                code.push(0.0);
                sums.put(store, save(DOUBLE));
            }
        }
        Label done = new Label();
        code.loadArg(descending ? 1 : 0);
        code.storeLocal(row);
        code.iinc(row, descending ? -1 : 0);
        Label top = code.mark();
        code.loadLocal(row);
        code.loadArg(descending ? 0 : 1);
        code.ifICmp(descending ? GeneratorAdapter.LT : GeneratorAdapter.GE, done);
        writeRow(needed);
        code.iinc(row, descending ? -1 : 1);
        code.goTo(top);
        code.mark(done);
        Carry last = carry;
        if (last != null && descending) {
            code.iinc(row, 1);
            addTo(last.store().place(), () -> code.loadLocal(last.local()));
        }
        sums.forEach((store, sum) -> addTo(store.place(), () -> code.loadLocal(sum)));
    }

    private void writeRow(int[] needed) {
        Arrays.stream(needed).filter(node -> !pass.isInvariant(node)).forEach(this::define);
        for (Pass.Store store : pass.stores) {
            Integer sum = sums.get(store);
            if (carry != null && store.equals(carry.store())) {
                push(store.reference());
                code.storeLocal(carry.local());
                if (store.overwrites()) {
                    store(store);
                }
            } else if (sum != null) {
                code.loadLocal(sum);
                push(store.reference());
                code.math(GeneratorAdapter.ADD, DOUBLE);
                code.storeLocal(sum);
            } else {
                store(store);
            }
        }
    }

    @Override
    void load(int node, OperandLocation place) {
        if (carry == null || carry.load() != node) {
            super.load(node, place);
            return;
        }
        int carried = carry.local();
        boolean added = !carry.store().overwrites();
        code.loadLocal(carried);
        if (added) {
            super.load(node, place);
            code.math(GeneratorAdapter.ADD, DOUBLE);
        }
    }

    @Override
    void address(OperandLocation place) {
        if (place instanceof OperandLocation.Table table) {
            code.loadLocal(Objects.requireNonNull(tableLocals.get(table.column())));
            code.loadLocal(row);
        } else if (place instanceof OperandLocation.Fixed fixed) {
            code.loadLocal(fixed.adjoint() ? adjoints : values);
            code.push(fixed.slot());
        } else if (place instanceof OperandLocation.Strided strided) {
            code.loadLocal(strided.adjoint() ? adjoints : values);
            code.loadLocal(row);
            if (strided.stride() != 1) {
                code.push(strided.stride());
                code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
            }
            code.push(strided.start());
            code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
        } else if (place instanceof OperandLocation.Gathered gathered) {
            code.loadLocal(gathered.adjoint() ? adjoints : values);
            code.loadLocal(Objects.requireNonNull(tableLocals.get(gathered.slots())));
            code.loadLocal(row);
            code.arrayLoad(Type.INT_TYPE);
        } else {
            throw new IllegalStateException("a loop has no address for " + place);
        }
    }

    private void fetchTable(@Nullable OperandLocation place) {
        Object table = place instanceof OperandLocation.Table data
                ? data.column()
                : place instanceof OperandLocation.Gathered gathered ? gathered.slots() : null;
        if (table != null && !tableLocals.containsKey(table)) {
            pushTable(table, Type.getType(table.getClass()));
            tableLocals.put(table, save(Type.getType(table.getClass())));
        }
    }

    private int field(String name) {
        code.loadThis();
        code.getField(LOOPS, name, DOUBLES);
        return save(DOUBLES);
    }
}
