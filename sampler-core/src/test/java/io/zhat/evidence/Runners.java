package io.zhat.evidence;

import io.zhat.model.Model;
import io.zhat.task.Task;
import io.zhat.task.TaskRunner;
import java.io.Serializable;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Runners for tests. */
public final class Runners {
    private Runners() {}

    /** Returns a runner on this thread that tells {@code observer} the name and size of each job before it runs. */
    public static TaskRunner observed(Model model, BiConsumer<String, Integer> observer) {
        return new TaskRunner() {
            @Override
            public Model model() {
                return model;
            }

            @Override
            public <R extends Serializable> List<R> run(String name, int count, Task<R> task) {
                observer.accept(name, count);
                return IntStream.range(0, count)
                        .mapToObj(index -> task.run(model, index))
                        .toList();
            }
        };
    }
}
