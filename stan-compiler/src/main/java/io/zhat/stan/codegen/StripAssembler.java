package io.zhat.stan.codegen;

import io.zhat.simd.Routine;
import io.zhat.simd.Simd;
import io.zhat.stan.graph.Op;
import io.zhat.stan.runtime.StripProgram;
import io.zhat.stan.runtime.StripProgram.Address;
import io.zhat.stan.runtime.StripProgram.Instruction;
import io.zhat.stan.runtime.StripProgram.Space;
import io.zhat.stan.runtime.StripRoutines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collects the instructions of a {@link StripProgram}, and lets temporaries whose lives are apart share a strip. */
final class StripAssembler {
    private final List<Instruction> prologue = new ArrayList<>();
    private final List<Instruction> body = new ArrayList<>();
    private final List<double[]> tables = new ArrayList<>();
    private final List<Double> scalars = new ArrayList<>();
    private final Map<Double, Address> literals = new HashMap<>();
    private final Map<Address, Address> broadcasts = new HashMap<>();
    private int temporaries;
    private int strips;

    Address literal(double value) {
        return literals.computeIfAbsent(value, this::newScalar);
    }

    Address table(double[] column) {
        tables.add(column);
        return new Address(Space.TABLE, tables.size() - 1, true);
    }

    Address temporary() {
        return new Address(Space.STRIP, temporaries++, false);
    }

    /** Computes one number before the loop. */
    Address once(Op.Formula formula, Address a, Address b, Address c) {
        Address out = newScalar(0);
        prologue.add(new Instruction(StripRoutines.once(formula), a, b, c, out, false));
        return out;
    }

    /** Returns the first of some new places for numbers. */
    Address scalars(int count) {
        Address first = newScalar(0);
        IntStream.range(1, count).forEach(unused -> newScalar(0));
        return first;
    }

    /** Copies numbers to neighbouring places before the loop, and returns the first. */
    Address sideBySide(List<Address> numbers) {
        return numbers.stream().map(x -> once((a, b, c) -> a, x, x, x)).toList().get(0);
    }

    /** Returns a strip that is full of one number. */
    Address broadcast(Address scalar) {
        return broadcasts.computeIfAbsent(scalar, unused -> {
            Address strip = temporary();
            prologue.add(new Instruction(Simd.blockRoutine(Routine.Kind.FILL), scalar, scalar, scalar, strip, true));
            return strip;
        });
    }

    /** Adds a vector routine, which runs on to the end of a block, and returns {@code out}. */
    Address vector(Routine.Kind kind, Address out, Address... x) {
        return padded(Simd.blockRoutine(kind), out, x);
    }

    /** As {@link #vector}, for any routine. */
    Address padded(Routine routine, Address out, Address... x) {
        body.add(new Instruction(routine, x[0], x[1 % x.length], x[2 % x.length], out, true));
        return out;
    }

    /** Adds a routine that stops at the last row, and returns {@code out}. */
    Address exact(Routine routine, Address out, Address... x) {
        body.add(new Instruction(routine, x[0], x[1 % x.length], x[2 % x.length], out, false));
        return out;
    }

    /** Returns how many strips the program needs that {@link #finish} gave. */
    int strips() {
        return strips;
    }

    StripProgram finish(int rows) {
        int[] lastUse = new int[temporaries];
        for (int i = 0; i < body.size(); i++) {
            int position = i;
            temporariesOf(body.get(i)).forEach(temporary -> lastUse[temporary] = position);
        }
        broadcasts.values().forEach(strip -> lastUse[strip.index()] = body.size());
        int[] assigned = new int[temporaries];
        Arrays.fill(assigned, -1);
        BitSet busy = new BitSet();
        List<Instruction> first = prologue.stream()
                .map(instruction -> assign(instruction, assigned, busy))
                .toList();
        List<Instruction> rest = new ArrayList<>();
        for (Instruction instruction : body) {
            // An output may take the strip of an operand that ends here, since routines go element by element.
            temporariesOf(instruction)
                    .filter(t -> lastUse[t] == rest.size() && assigned[t] >= 0)
                    .forEach(t -> busy.clear(assigned[t]));
            rest.add(assign(instruction, assigned, busy));
        }
        return new StripProgram(
                rows,
                first,
                rest,
                tables,
                scalars.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private Instruction assign(Instruction old, int[] assigned, BitSet busy) {
        if (old.out().space() == Space.STRIP && assigned[old.out().index()] < 0) {
            assigned[old.out().index()] = busy.nextClearBit(0);
            busy.set(assigned[old.out().index()]);
            strips = Math.max(strips, busy.length());
        }
        UnaryOperator<Address> move = address ->
                address.space() == Space.STRIP ? new Address(Space.STRIP, assigned[address.index()], false) : address;
        return new Instruction(
                old.routine(),
                move.apply(old.a()),
                move.apply(old.b()),
                move.apply(old.c()),
                move.apply(old.out()),
                old.padded());
    }

    private static IntStream temporariesOf(Instruction instruction) {
        return Stream.of(instruction.a(), instruction.b(), instruction.c(), instruction.out())
                .filter(address -> address.space() == Space.STRIP)
                .mapToInt(Address::index);
    }

    private Address newScalar(double value) {
        scalars.add(value);
        return new Address(Space.SCALARS, scalars.size() - 1, false);
    }
}
