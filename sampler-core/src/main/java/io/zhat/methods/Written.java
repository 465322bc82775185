package io.zhat.methods;

import io.zhat.direct.Batches;
import io.zhat.draws.DrawSink;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.Kept;
import io.zhat.draws.StoredDraws;
import io.zhat.model.Variable;
import io.zhat.run.Session;
import io.zhat.run.Store;
import io.zhat.run.TaskStore;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The files that some tasks wrote, and what else each of them found out. */
record Written<R extends Serializable>(List<DrawsFile> files, List<R> notes) implements Serializable {
    /** The sampler's columns of a batch are none, the first or both of these. */
    static final List<String> WEIGHTED = List.of(DrawsLayout.LOG_DENSITY, DrawsLayout.LOG_WEIGHT);

    /** Takes the rows of one chain or batch, in order. */
    @FunctionalInterface
    interface Rows {
        void add(double[] sampler, double[] values);
    }

    /** Stores the rows that {@code source} gives as one chain. */
    static <R extends Serializable> Written<R> chain(
            TaskStore out, DrawsLayout layout, int chain, Function<Rows, R> source) {
        try (DrawSink sink = out.draws(Store.Table.DRAWS, layout)) {
            int[] draw = {0};
            R note = source.apply((sampler, values) -> sink.append(chain, draw[0]++, sampler, values));
            return new Written<>(sink.finish(), List.of(note));
        }
    }

    /** Makes {@code count} of the batches from {@code first} on, each as the chain of its index. */
    static <R extends Serializable> Written<R> batches(
            Session session, String name, DrawsLayout layout, Batches<R> batches, int first, int count) {
        return batches(session, name, layout, batches, first, Wave.ofAll(count, session.runner()));
    }

    /** The same for as many as a wave gets done. Each of its tasks writes one file. */
    static <R extends Serializable> Written<R> batches(
            Session session, String name, DrawsLayout layout, Batches<R> batches, int first, Wave wave) {
        List<Written<R>> parts = session.write(name, wave.tasks(), (model, task, out) -> {
            UnaryOperator<double[]> stored = new Kept(model.variables(), layout.variables()).picker(layout.variables());
            double[] sampler = new double[WEIGHTED.size()];
            List<R> notes = new ArrayList<>();
            try (DrawSink sink = out.draws(Store.Table.DRAWS, layout)) {
                for (int piece : wave.piecesOf(task)) {
                    int[] draw = {0};
                    notes.add(batches.make(model, first + piece, (values, logDensity, logWeight) -> {
                        sampler[0] = logDensity;
                        sampler[1] = logWeight;
                        sink.append(first + piece, draw[0]++, sampler, stored.apply(values));
                    }));
                }
                return new Written<>(sink.finish(), notes);
            }
        });
        return joined(parts.stream().takeWhile(part -> !part.notes.isEmpty()).toList());
    }

    static <R extends Serializable> Written<R> joined(List<Written<R>> parts) {
        return new Written<>(
                parts.stream().flatMap(part -> part.files.stream()).toList(),
                parts.stream().flatMap(part -> part.notes.stream()).toList());
    }

    /** Returns the layout of the variables that a run keeps, after so many of the {@link #WEIGHTED} columns. */
    static DrawsLayout layout(int samplerColumns, Specification run, List<Variable> variables) {
        return new DrawsLayout(
                WEIGHTED.subList(0, samplerColumns),
                Kept.of(variables, run.get(Settings.KEEP)).stored());
    }

    /** Makes these the run's draws. */
    StoredDraws publish(Session session, DrawsLayout layout, int chains) {
        return session.store().publish(Store.Table.DRAWS, new DrawsIndex(layout, chains, files));
    }
}
