package io.zhat.evidence;

import io.zhat.pilot.PilotMemory;

/**
 * How an evidence run is cut into steps that can be saved. It changes no result.
 *
 * @param cores how many tasks can run at once
 * @param seconds about how long a step may take, if single tasks are shorter
 * @param memory for the tasks of the pilot, which is one step however long it takes
 */
public record Pace(int cores, double seconds, PilotMemory memory) {
    /** The pace of a run that is never saved. */
    static final Pace UNCUT = new Pace(1, Double.POSITIVE_INFINITY, PilotMemory.NONE);

    /** Returns the most tasks for a step. A wave is cut to a power of two, and must still fill every core. */
    int tasks(double tasksPerSecond) {
        return (int) Math.max(2 * cores - 1, seconds * tasksPerSecond);
    }
}
