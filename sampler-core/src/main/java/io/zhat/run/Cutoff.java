package io.zhat.run;

import java.io.Serializable;

/**
 * When the tasks of a job are to end. A job has as many tasks as its work allows, which may be more than can run before
 * the next checkpoint is due. Those that start too late do nothing, and their work comes again in the next job.
 *
 * @param certain so many of the first tasks get their full time, so that a machine whose clock is ahead still works
 * @param endMillis the time of day on the driver
 */
public record Cutoff(int certain, double seconds, double endMillis) implements Serializable {
    /** With less than this share of the time left, a task is not worth its files. */
    private static final double LEAST_SHARE = 0.1;

    /** Lets every task run to its end. */
    public static final Cutoff NEVER = after(Double.POSITIVE_INFINITY, Integer.MAX_VALUE);

    /** Starts the clock. */
    public static Cutoff after(double seconds, int certain) {
        return new Cutoff(certain, seconds, System.currentTimeMillis() + 1000 * seconds);
    }

    /** Returns the seconds that a task has if it starts now, which is 0 if it is too late. */
    public double secondsFor(int task) {
        double left = task < certain ? seconds : Math.min(seconds, (endMillis - System.currentTimeMillis()) / 1000);
        return left >= LEAST_SHARE * seconds ? left : 0;
    }
}
