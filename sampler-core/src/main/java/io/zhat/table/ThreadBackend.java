package io.zhat.table;

import io.zhat.model.Model;
import io.zhat.task.Task;
import io.zhat.task.TaskRunner;
import io.zhat.task.ThreadRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Works on threads of this JVM, and keeps draws in its heap. */
public record ThreadBackend(int threads) implements Backend {
    @Override
    public <T> T with(Model model, Function<TaskRunner, T> job) {
        return job.apply(new ThreadRunner(model, threads));
    }

    @Override
    public <R extends Serializable> Sheets<R> keep(String name, Model model, int count, Task<Sheet<R>> task) {
        TaskRunner runner = new ThreadRunner(model, threads);
        return new InHeap<>(runner, threads, runner.run(name, count, task));
    }

    private record InHeap<R extends Serializable>(TaskRunner runner, int threads, List<Sheet<R>> sheets)
            implements Sheets<R> {
        @Override
        public <S extends Serializable> List<S> eachSheet(SheetFunction<R, S> function) {
            return IntStream.range(0, sheets.size())
                    .mapToObj(i -> function.apply(i, sheets.get(i)))
                    .toList();
        }

        @Override
        public <S extends Serializable> List<S> eachColumn(int from, int to, ColumnWork<S> work) {
            int shares = Math.min(threads, to - from);
            List<ArrayList<S>> results = runner.run("summarise", shares, (model, share) -> {
                BiFunction<Integer, double[][], S> function = work.start();
                return IntStream.range(from + (to - from) * share / shares, from + (to - from) * (share + 1) / shares)
                        .mapToObj(column -> function.apply(column, column(column)))
                        .collect(Collectors.toCollection(ArrayList::new));
            });
            return results.stream().flatMap(List::stream).toList();
        }

        @Override
        public <Q extends Serializable> Sheets<Q> derive(SheetFunction<R, Sheet<Q>> function) {
            return new InHeap<>(
                    runner,
                    threads,
                    runner.run("derive", sheets.size(), (model, i) -> function.apply(i, sheets.get(i))));
        }
    }
}
