package io.zhat.stan.runtime;

import io.zhat.simd.Routine;
import io.zhat.simd.Simd;
import java.util.List;

/**
 * A wide loop, as calls of vector routines on one strip of rows at a time, so that temporaries stay in the first cache.
 * All models share those routines: the JIT compiles each once, and never has a method too large to keep vectors unboxed.
 */
public final class StripProgram {
    /** The rows in a strip. */
    public static final int STRIP = 256;

    /** The arrays that an instruction may use. */
    public enum Space {
        VALUES,
        ADJOINTS,
        /** The index is that of a column of data. */
        TABLE,
        /** The index is that of a temporary strip. */
        STRIP,
        /** Literals, and what is computed from numbers that all rows share. */
        SCALARS
    }

    /** A place in an array, which moves on with the strip if it {@code advances}. */
    public record Address(Space space, int index, boolean advances) {}

    /**
     * A call of a routine.
     *
     * @param padded whether it runs on to the end of a block, which is harmless where it writes no sum
     */
    public record Instruction(Routine routine, Address a, Address b, Address c, Address out, boolean padded) {}

    private final int rows;
    private final List<Instruction> prologue;
    private final List<Instruction> body;
    private final List<double[]> tables;
    private final double[] scalars;

    /** The prologue runs once, before the body runs on each strip. */
    public StripProgram(
            int rows, List<Instruction> prologue, List<Instruction> body, List<double[]> tables, double[] scalars) {
        this.rows = rows;
        this.prologue = List.copyOf(prologue);
        this.body = List.copyOf(body);
        this.tables = List.copyOf(tables);
        this.scalars = scalars;
    }

    /** Returns the length up to which a padded instruction reads and writes. */
    public static int padded(int length) {
        return (length + Simd.BLOCK - 1) & -Simd.BLOCK;
    }

    public static CompiledStage stage(StripProgram forward, StripProgram backward) {
        return (memory, classes) -> new Passes(forward.new Bound(memory), backward.new Bound(memory));
    }

    private record Passes(Bound first, Bound second) implements CompiledStage.Step {
        @Override
        public void forward() {
            first.run();
        }

        @Override
        public void backward() {
            second.run();
        }
    }

    private final class Bound {
        private final Memory memory;
        private final double[] ownScalars = scalars.clone();
        private final Call[] once;
        private final Call[] each;

        Bound(Memory memory) {
            this.memory = memory;
            once = prologue.stream()
                    .map(instruction -> new Call(instruction, this))
                    .toArray(Call[]::new);
            each = body.stream().map(instruction -> new Call(instruction, this)).toArray(Call[]::new);
        }

        double[] array(Address address) {
            return switch (address.space()) {
                case VALUES -> memory.values;
                case ADJOINTS -> memory.adjoints;
                case TABLE -> tables.get(address.index());
                case STRIP -> memory.strips;
                case SCALARS -> ownScalars;
            };
        }

        void run() {
            for (Call call : once) {
                call.run(0, Math.min(STRIP, rows));
            }
            for (int start = 0; start < rows; start += STRIP) {
                for (Call call : each) {
                    call.run(start, Math.min(STRIP, rows - start));
                }
            }
        }
    }

    /** An instruction with its arrays at hand. A mask is -1 for an operand that advances, and else 0. */
    private static final class Call {
        private final Routine routine;
        private final double[] a, b, c, out;
        private final int ai, bi, ci, o;
        private final int aMask, bMask, cMask, outMask;
        private final int padding;

        Call(Instruction instruction, Bound bound) {
            routine = instruction.routine();
            a = bound.array(instruction.a());
            b = bound.array(instruction.b());
            c = bound.array(instruction.c());
            out = bound.array(instruction.out());
            ai = offset(instruction.a());
            bi = offset(instruction.b());
            ci = offset(instruction.c());
            o = offset(instruction.out());
            aMask = instruction.a().advances() ? -1 : 0;
            bMask = instruction.b().advances() ? -1 : 0;
            cMask = instruction.c().advances() ? -1 : 0;
            outMask = instruction.out().advances() ? -1 : 0;
            padding = instruction.padded() ? Simd.BLOCK - 1 : 0;
        }

        private static int offset(Address address) {
            return address.space() == Space.TABLE ? 0 : address.index() * (address.space() == Space.STRIP ? STRIP : 1);
        }

        void run(int start, int length) {
            routine.run(
                    a,
                    ai + (start & aMask),
                    b,
                    bi + (start & bMask),
                    c,
                    ci + (start & cMask),
                    out,
                    o + (start & outMask),
                    (length + padding) & ~padding);
        }
    }
}
