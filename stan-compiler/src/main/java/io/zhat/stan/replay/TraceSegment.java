package io.zhat.stan.replay;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The code between two decisions, and a node of the tree of all paths seen so far. Its successors grow in number, and
 * nothing else changes, so all threads share it.
 */
final class TraceSegment {
    /** What happens after the code has run. */
    enum Ending {
        /** The integer in the one register of {@link #exits} picks the next segment. */
        DECISION,
        /** The formula is done, and its results are in the registers of {@link #exits}. */
        RESULTS,
        /** The path is not worth recording, so the formula itself runs instead. */
        INTERPRETED
    }

    /** Numbers that belong in registers before the code runs. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Constants(int[] registers, double[] values) {}

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Successors(int[] outcomes, TraceSegment[] segments) {}

    private static final Successors NONE = new Successors(new int[0], new TraceSegment[0]);

    final Constants constants;
    final Instruction[] forward;

    /** Those of the steps that have a derivative, from the last to the first. */
    final Instruction[] backward;

    /** The registers that must not be 0 afterwards. */
    final int[] guards;

    /** The number of registers that the path has used up to here. */
    final int registers;

    final Ending ending;
    final int[] exits;
    private volatile Successors successors = NONE;

    TraceSegment(
            Constants constants,
            Instruction[] forward,
            Instruction[] backward,
            int[] guards,
            int registers,
            Ending ending,
            int[] exits) {
        this.constants = constants;
        this.forward = forward;
        this.backward = backward;
        this.guards = guards;
        this.registers = registers;
        this.ending = ending;
        this.exits = exits;
    }

    /** Returns the root of a tree, whose decision always comes out as 0. */
    static TraceSegment root() {
        return empty(Ending.DECISION);
    }

    static TraceSegment empty(Ending ending) {
        Instruction[] none = {};
        return new TraceSegment(
                new Constants(new int[0], new double[0]), none, none, new int[0], 0, ending, new int[0]);
    }

    /** Returns roughly the memory that it takes, in instructions. */
    int size() {
        return 8 + forward.length + exits.length / 8;
    }

    @Nullable
    TraceSegment successor(int outcome) {
        Successors known = successors;
        int index = Arrays.binarySearch(known.outcomes(), outcome);
        return index < 0 ? null : known.segments()[index];
    }

    /** Adds a successor. If another thread has added it meanwhile, both recorded the same code, and the first stays. */
    synchronized void add(int outcome, TraceSegment successor) {
        Successors known = successors;
        int index = ~Arrays.binarySearch(known.outcomes(), outcome);
        if (index < 0) {
            return;
        }
        int count = known.outcomes().length;
        int[] outcomes = Arrays.copyOf(known.outcomes(), count + 1);
        TraceSegment[] segments = Arrays.copyOf(known.segments(), count + 1);
        System.arraycopy(outcomes, index, outcomes, index + 1, count - index);
        System.arraycopy(segments, index, segments, index + 1, count - index);
        outcomes[index] = outcome;
        segments[index] = successor;
        successors = new Successors(outcomes, segments);
    }
}
