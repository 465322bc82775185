package io.zhat.stan.replay;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.runtime.ScalarRoutine;

/** One step of a {@link RegisterMachine}, which writes the registers from y on. */
sealed interface Instruction {
    /** An operation on the registers a, b and c. */
    record Scalar(ScalarRoutine routine, int y, int a, int b, int c) implements Instruction {}

    /** An operator on the registers {@code inputs}. The applications of a path are numbered, and so are workspaces. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Application(Operator operator, int y, int[] inputs, int number) implements Instruction {}
}
