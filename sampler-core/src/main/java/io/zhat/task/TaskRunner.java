package io.zhat.task;

import io.zhat.model.Model;
import java.io.Serializable;
import java.util.List;

/** Runs tasks for one model. Results never depend on how many cores or partitions it uses. */
public interface TaskRunner {
    Model model();

    /** Returns the results for indexes 0 to {@code count - 1}, in order. {@code name} is shown to the user. */
    <R extends Serializable> List<R> run(String name, int count, Task<R> task);

    /** Returns those results merged as {@link Merge#tree} does. */
    default <R extends Serializable> R reduce(String name, int count, Task<R> task, Merge<R> merge) {
        return merge.tree(run(name, count, task));
    }
}
