package io.zhat.task;

import io.zhat.model.Model;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Runs tasks on threads of this process. */
public record ThreadRunner(Model model, int threads) implements TaskRunner {
    @Override
    public <R extends Serializable> List<R> run(String name, int count, Task<R> task) {
        List<Callable<R>> calls = IntStream.range(0, count)
                .<Callable<R>>mapToObj(index -> () -> task.run(model, index))
                .toList();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<R> results = new ArrayList<>(count);
            for (Future<R> result : pool.invokeAll(calls)) {
                results.add(result.get());
            }
            return results;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause
                    ? cause
                    : new IllegalStateException(name + " failed", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(name + " was interrupted", e);
        } finally {
            pool.shutdownNow();
        }
    }
}
