package io.zhat.task;

import io.zhat.model.Model;
import java.io.Serializable;
import java.util.List;

/** Runs a model's tasks on a {@link Runner}. Closing it frees the model's copies, and leaves the runner as it is. */
public record ModelRunner(Runner runner, Model model, Runner.SharedModel shared) implements TaskRunner, AutoCloseable {
    @Override
    public <R extends Serializable> List<R> run(String name, int count, Task<R> task) {
        return runner.run(name, count, new Bound<>(name, shared, task));
    }

    @Override
    public <R extends Serializable> R reduce(String name, int count, Task<R> task, Merge<R> merge) {
        return runner.reduce(name, count, new Bound<>(name, shared, task), merge);
    }

    @Override
    public void close() {
        shared.release();
    }

    /** A task with its model. An exception from the model's own code is given its place. */
    public record Bound<R extends Serializable>(String name, Runner.SharedModel model, Task<R> task)
            implements Runner.Piece<R> {
        @Override
        public R run(int index) {
            Model received = model.get();
            try {
                return task.run(received, index);
            } catch (RuntimeException e) {
                throw RunFailure.in(name + ", task " + (index + 1) + ",", e);
            }
        }
    }
}
