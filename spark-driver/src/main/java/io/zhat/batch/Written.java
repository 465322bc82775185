package io.zhat.batch;

import io.zhat.direct.Batches;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.DrawsWriter;
import io.zhat.model.Model;
import io.zhat.run.Session;
import io.zhat.sampling.Kept;
import io.zhat.store.Location;
import io.zhat.summary.Draws;
import io.zhat.summary.RunDraws;
import io.zhat.task.TaskRunner;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;

/** The files that some tasks wrote, and what else each of them found out. */
record Written<R extends Serializable>(List<DrawsFile> files, List<R> notes) implements Serializable {
    /** Takes the rows of one chain or batch, in order. */
    @FunctionalInterface
    interface Rows {
        void add(double[] sampler, double[] values);
    }

    @FunctionalInterface
    interface RowTask<R> extends Serializable {
        R run(Model model, int index, Rows rows);
    }

    /** Runs {@code count} tasks, whose rows become the chains from {@code firstChain} on. */
    static <R extends Serializable> Written<R> by(
            Session session,
            TaskRunner runner,
            String name,
            DrawsLayout layout,
            int firstChain,
            int count,
            RowTask<R> task) {
        Location staging = session.writer().staging();
        List<Written<R>> parts = runner.run(name, count, (model, index) -> {
            try (DrawsWriter writer = new DrawsWriter(staging, layout, "draws")) {
                int[] draw = {0};
                R note = task.run(
                        model,
                        index,
                        (sampler, values) -> writer.append(firstChain + index, draw[0]++, sampler, values));
                return new Written<>(writer.finish().stream().toList(), List.of(note));
            }
        });
        return joined(parts);
    }

    /** Stores batches of equal weight. A layout with a sampler's column gets the log density in it. */
    static <R extends Serializable> Written<R> of(
            Session session, String name, DrawsLayout layout, Kept kept, Batches<R> batches) {
        return by(session, session.runner(), name, layout, 0, batches.count(), (model, index, rows) -> {
            UnaryOperator<double[]> stored = kept.picker(kept.stored());
            double[] sampler = new double[1];
            return batches.make(model, index, (values, logDensity, logWeight) -> {
                sampler[0] = logDensity;
                rows.add(sampler, stored.apply(values));
            });
        });
    }

    static <R extends Serializable> Written<R> joined(List<Written<R>> parts) {
        return new Written<>(
                parts.stream().flatMap(part -> part.files.stream()).toList(),
                parts.stream().flatMap(part -> part.notes.stream()).toList());
    }

    /** Makes these the run's draws. */
    Draws publish(Session session, DrawsLayout layout, Draws.Kind kind) {
        return new Draws(
                session.writer().publishDraws(new DrawsIndex(layout, notes.size(), files)),
                kind,
                RunDraws.DEFAULT_MAX_DEPTH);
    }
}
