package io.zhat.methods;

import io.zhat.direct.WeightedBatches;
import io.zhat.draws.DrawsFile;
import io.zhat.importance.WeightedDraws;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.util.List;
import java.util.stream.Stream;

/**
 * The batches of weighted draws that are stored so far.
 *
 * @param plan tells which draws they are part of, since asking for more draws changes every batch
 */
record StoredBatches(String plan, int count, List<DrawsFile> files, Work work) {
    static StoredBatches none(String plan) {
        return new StoredBatches(plan, 0, List.of(), Work.NONE);
    }

    static String planOf(WeightedDraws draws) {
        return draws.batches() + " x " + draws.groupsPerBatch();
    }

    boolean areComplete() {
        return plan.startsWith(count + " x ");
    }

    StoredBatches plus(Written<WeightedBatches.Note> later) {
        return new StoredBatches(
                plan,
                count + later.notes().size(),
                Stream.concat(files.stream(), later.files().stream()).toList(),
                later.notes().stream().map(WeightedBatches.Note::work).reduce(work, Work::plus));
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
