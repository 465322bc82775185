package io.zhat.task;

import io.zhat.model.Model;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** The first seam: what runs numbered pieces of work, be it threads or Spark. No result depends on which. */
public interface Runner {
    /** A piece of work that depends on its index alone. It may run twice. */
    @FunctionalInterface
    interface Piece<R extends Serializable> extends Serializable {
        R run(int index);
    }

    /** A model as pieces take it along, which is cheaper than the model itself. */
    @FunctionalInterface
    interface SharedModel extends Serializable {
        Model get();

        /** Frees the copies on other machines. They are sent again if they are needed. */
        default void release() {}
    }

    /**
     * Returns the results for indexes 0 to {@code count - 1} in order, or throws the failure of the lowest index.
     *
     * @param name is shown to the user
     * @throws java.util.concurrent.CancellationException if the calling thread is interrupted, which stops the pieces too
     */
    <R extends Serializable> List<R> run(String name, int count, Piece<R> piece);

    /** Returns those results merged as {@link Merge#tree} does. */
    <R extends Serializable> R reduce(String name, int count, Piece<R> piece, Merge<R> merge);

    /** Returns how many pieces can run at once. It changes as executors come and go, so it may only pace the work. */
    int cores();

    /**
     * Returns the most tasks into which work is worth cutting. On a cluster that is more than can run now, since tasks
     * that wait are what makes it grow.
     */
    default int width() {
        return cores();
    }

    /** Returns whether pieces run in this process. */
    boolean isLocal();

    default SharedModel share(Model model) {
        return () -> model;
    }

    /** Returns the versions of the software that runs the pieces, by its name. */
    default Map<String, String> versions() {
        return Map.of();
    }

    /** Returns a runner of this model's tasks. */
    default ModelRunner with(Model model) {
        return new ModelRunner(this, model, share(model));
    }
}
