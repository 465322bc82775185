package io.zhat.run;

import io.zhat.draws.DrawsFile;
import io.zhat.model.Model;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Cancellation;
import io.zhat.task.ModelRunner;
import io.zhat.task.Runner;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** One sitting of a run, on a runner and a store. Checkpoints, progress, cancellation and resuming are all here. */
public final class Session {
    /** A task of the model that stores draws or states. */
    @FunctionalInterface
    public interface WritingTask<R extends Serializable> extends Serializable {
        R run(Model model, int index, TaskStore out);
    }

    private final ModelRunner tasks;
    private final Store store;
    private final Monitor monitor;
    private Stopwatch watch = Stopwatch.start();

    public Session(ModelRunner tasks, Store store, Monitor monitor) {
        this.tasks = tasks;
        this.store = store;
        this.monitor = monitor;
    }

    /** Advances a run to its end: from the store's last checkpoint, or else from {@code start}. */
    public <S extends RunState> S complete(Supplier<S> start, Function<StateReader, S> restore) {
        Timed<S> found = store.recover(in -> new Timed<>(in.readDouble(), restore.apply(in)))
                .orElseGet(() -> new Timed<>(0, start.get()));
        watch = Stopwatch.from(found.seconds);
        S state = found.state;
        while (!state.isFinished()) {
            Cancellation.check();
            state.report(monitor);
            state.advance(this);
            store.commit(new Timed<>(watch.seconds(), state));
        }
        return state;
    }

    /** A checkpoint starts with the wall time of the work so far. */
    private record Timed<S extends Checkpoint>(double seconds, S state) implements Checkpoint {
        @Override
        public void write(StateWriter out) {
            out.writeDouble(seconds);
            state.write(out);
        }

        @Override
        public List<SavedState> states() {
            return state.states();
        }

        @Override
        public List<DrawsFile> draws() {
            return state.draws();
        }
    }

    /** Runs tasks of the model, and keeps what they write. */
    public <R extends Serializable> List<R> write(String name, int count, WritingTask<R> task) {
        Runner.SharedModel shared = tasks.shared();
        return store.write(
                runner(),
                name,
                count,
                (index, out) ->
                        new ModelRunner.Bound<>(name, shared, (model, same) -> task.run(model, index, out)).run(index));
    }

    /** Returns the wall time of the work so far, over all sittings. */
    public double computeSeconds() {
        return watch.seconds();
    }

    public ModelRunner tasks() {
        return tasks;
    }

    public Runner runner() {
        return tasks.runner();
    }

    public Model model() {
        return tasks.model();
    }

    public Store store() {
        return store;
    }

    public Monitor monitor() {
        return monitor;
    }
}
