package io.zhat.estimation;

import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.DrawsWriter;
import io.zhat.importance.WeightedBatch;
import io.zhat.importance.WeightedDraws;
import io.zhat.sampling.Kept;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.store.Location;
import io.zhat.task.Task;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The batches of weighted draws that are stored so far.
 *
 * @param plan tells which draws they are part of, since asking for more draws changes every batch
 */
record StoredBatches(String plan, int count, List<DrawsFile> files, Work work) implements Serializable {
    static StoredBatches none(String plan) {
        return new StoredBatches(plan, 0, List.of(), Work.NONE);
    }

    static String planOf(WeightedDraws draws) {
        return draws.batches() + " x " + draws.groupsPerBatch();
    }

    static DrawsLayout layout(Kept kept) {
        return new DrawsLayout(List.of("lp__", DrawsLayout.LOG_WEIGHT), kept.stored());
    }

    /** Returns the task that makes a batch and writes it as the chain of its index. */
    static Task<StoredBatches> task(WeightedDraws draws, Kept kept, Location staging) {
        return (model, index) -> {
            WeightedBatch batch = draws.batch(model, index);
            UnaryOperator<double[]> stored = kept.picker(kept.stored());
            try (DrawsWriter writer = new DrawsWriter(staging, layout(kept), "draws")) {
                for (int draw = 0; draw < batch.values().length; draw++) {
                    double[] sampler = {batch.logDensities()[draw], batch.logWeights()[draw]};
                    writer.append(index, draw, sampler, stored.apply(batch.values()[draw]));
                }
                return new StoredBatches(
                        planOf(draws), 1, writer.finish().stream().toList(), batch.work());
            }
        };
    }

    StoredBatches plus(List<StoredBatches> later) {
        List<DrawsFile> allFiles = new ArrayList<>(files);
        later.forEach(batch -> allFiles.addAll(batch.files));
        Work allWork = later.stream().map(StoredBatches::work).reduce(work, Work::plus);
        return new StoredBatches(plan, count + later.size(), allFiles, allWork);
    }

    static StoredBatches read(StateReader in) {
        return new StoredBatches(in.readText(), in.readInt(), in.readList(() -> DrawsFile.read(in)), Work.read(in));
    }

    void write(StateWriter out) {
        out.writeText(plan);
        out.writeInt(count);
        out.writeList(files, file -> file.write(out));
        work.write(out);
    }
}
