package io.zhat.chains;

import io.zhat.draws.DrawsFile;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Where each chain stands, and the files that hold their draws so far, each draw exactly once. */
public record ChainCheckpoint(List<ChainMark> marks, List<DrawsFile> kept, List<DrawsFile> warmup)
        implements Serializable {
    static ChainCheckpoint empty(int chains) {
        return new ChainCheckpoint(
                IntStream.range(0, chains).mapToObj(ChainMark::unstarted).toList(), List.of(), List.of());
    }

    public static ChainCheckpoint read(StateReader in) {
        return new ChainCheckpoint(
                in.readList(() -> ChainMark.read(in)),
                in.readList(() -> DrawsFile.read(in)),
                in.readList(() -> DrawsFile.read(in)));
    }

    void write(StateWriter out) {
        out.writeList(marks, mark -> mark.write(out));
        out.writeList(kept, file -> file.write(out));
        out.writeList(warmup, file -> file.write(out));
    }

    /** Adds what some tasks did, each of which has the marks of its own chains alone. */
    ChainCheckpoint plus(List<ChainCheckpoint> segments) {
        ChainCheckpoint next =
                new ChainCheckpoint(new ArrayList<>(marks), new ArrayList<>(kept), new ArrayList<>(warmup));
        for (ChainCheckpoint segment : segments) {
            segment.marks.forEach(mark -> next.marks.set(mark.chain(), mark));
            next.kept.addAll(segment.kept);
            next.warmup.addAll(segment.warmup);
        }
        return next;
    }
}
