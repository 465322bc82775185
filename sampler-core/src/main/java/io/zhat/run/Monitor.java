package io.zhat.run;

/** Whoever watches a run. By default nobody does. */
public interface Monitor {
    Monitor NONE = new Monitor() {};

    /** Takes the share of a phase that is done, from 0 to 1, and a few words about it. */
    default void progress(String phase, double done, String detail) {}

    /** Takes news that is no part of the result, such as that a damaged checkpoint is passed over. */
    default void warn(String message) {}
}
