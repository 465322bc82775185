package io.zhat.methods;

import io.zhat.run.Cutoff;
import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.stream.IntStream;

/** Some consecutive pieces of work, shared out among the tasks of one job. The cuts change no result. */
record Wave(int pieces, int tasks, Cutoff cutoff) implements Serializable {
    /** Returns a wave that makes all the pieces, however long they take. */
    static Wave ofAll(int pieces, Runner runner) {
        return new Wave(pieces, Math.min(pieces, runner.width()), Cutoff.NEVER);
    }

    /** Returns the pieces that a task is to make if it starts now: none if it is too late. */
    int[] piecesOf(int task) {
        return cutoff.secondsFor(task) == 0
                ? new int[0]
                : IntStream.range(start(task), start(task + 1)).toArray();
    }

    private int start(int task) {
        return (int) ((long) pieces * task / tasks);
    }
}
