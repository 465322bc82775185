package io.zhat.stan.codegen;

import io.zhat.stan.runtime.StripProgram;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Where the rows of a loop find a number. A place in memory is among the adjoints or among the values. */
@SuppressWarnings("ArrayRecordComponent") // too long to box; isSameAs compares them
sealed interface OperandLocation {
    record Literal(double value) implements OperandLocation {}

    record Table(double[] column) implements OperandLocation {}

    /** One slot for all rows. */
    record Fixed(boolean adjoint, int slot) implements OperandLocation {}

    record Strided(boolean adjoint, int start, int stride) implements OperandLocation {}

    record Gathered(boolean adjoint, int[] slots) implements OperandLocation {}

    /** The sum of the products of pairs of factors. {@link LoopBody} spells it out, so no pass has one. */
    record Combination(List<OperandLocation> factors) implements OperandLocation {}

    /** A slot that is {@code offset} past one which an argument of the generated method names. */
    record Relative(boolean adjoint, int argument, int offset) implements OperandLocation {}

    static OperandLocation ofConstants(double[] column) {
        boolean same = Arrays.stream(column).allMatch(x -> Double.compare(x, column[0]) == 0);
        return same ? new Literal(column[0]) : new Table(Arrays.copyOf(column, StripProgram.padded(column.length)));
    }

    static OperandLocation ofSlots(int[] slots) {
        int stride = slots.length == 1 ? 0 : slots[1] - slots[0];
        if (IntStream.range(1, slots.length).anyMatch(i -> slots[i] - slots[i - 1] != stride)) {
            return new Gathered(false, slots);
        }
        return stride == 0 ? new Fixed(false, slots[0]) : new Strided(false, slots[0], stride);
    }

    /** Returns whether each of so many rows, but for the first, finds here what the row before has in {@code other}. */
    default boolean follows(OperandLocation other, int rows) {
        if (!(other instanceof Strided before) || before.stride() != 1) {
            return false;
        }
        return this instanceof Gathered gathered
                ? gathered.adjoint() == before.adjoint()
                        && IntStream.range(1, rows).allMatch(row -> gathered.slots()[row] == before.start() + row - 1)
                : equals(new Strided(before.adjoint(), before.start() - 1, 1));
    }

    default boolean isConstant() {
        return this instanceof Literal || this instanceof Table;
    }

    /** Returns the place of the adjoints of these values. */
    default OperandLocation adjoints() {
        if (this instanceof Fixed fixed) {
            return new Fixed(true, fixed.slot());
        } else if (this instanceof Strided strided) {
            return new Strided(true, strided.start(), strided.stride());
        }
        return new Gathered(true, ((Gathered) this).slots());
    }

    default boolean isSameAs(OperandLocation other) {
        if (this instanceof Table table && other instanceof Table otherTable) {
            return Arrays.equals(table.column(), otherTable.column());
        } else if (this instanceof Gathered gathered && other instanceof Gathered otherGathered) {
            return Arrays.equals(gathered.slots(), otherGathered.slots());
        }
        return equals(other);
    }
}
