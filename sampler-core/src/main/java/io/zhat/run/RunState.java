package io.zhat.run;

/** A run as a state that advances by jobs of pure tasks. Where the jobs are cut must change no result. */
public interface RunState extends Checkpoint {
    boolean isFinished();

    /** Runs one job, of about {@link Store#checkpointSeconds} if its tasks allow that. */
    void advance(Session session);

    /** Says how far the run has come. */
    void report(Monitor monitor);
}
