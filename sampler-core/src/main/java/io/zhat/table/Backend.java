package io.zhat.table;

import io.zhat.model.Model;
import io.zhat.task.Task;
import io.zhat.task.TaskRunner;
import java.io.Serializable;
import java.util.function.Function;

/** Where the public API does its work and keeps its draws. */
public interface Backend {
    /** Lends {@code job} a runner for the model. */
    <T> T with(Model model, Function<TaskRunner, T> job);

    /** Runs {@code count} tasks, and keeps the sheets that they make. */
    <R extends Serializable> Sheets<R> keep(String name, Model model, int count, Task<Sheet<R>> task);
}
