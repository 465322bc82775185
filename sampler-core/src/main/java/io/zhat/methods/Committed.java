package io.zhat.methods;

import io.zhat.chains.ChainCheckpoint;
import io.zhat.chains.ChainMark;
import io.zhat.chains.ChainPlan;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.model.Variable;
import io.zhat.spec.Family;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.state.StateReader;
import io.zhat.task.Work;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The draws that a checkpoint names, as far as they go.
 *
 * @param marks of the chains that have any draws, to which the indexes are renumbered; none for weighted draws
 */
public record Committed(DrawsIndex draws, DrawsIndex warmup, List<ChainMark> marks, Work work, double computeSeconds) {
    /** Reads how far each chain has come from a checkpoint of chains. */
    public static List<ChainMark> marksOf(StateReader in) {
        in.readDouble();
        return ChainCheckpoint.read(in).marks();
    }

    /** Reads a checkpoint of a run whose model has these variables. Only chains and weighted draws have any draws. */
    public static Committed read(Specification run, List<Variable> variables, StateReader in) {
        double seconds = in.readDouble();
        if (run.family() != Family.CHAINS) {
            StoredBatches batches =
                    run.find(Settings.REPEAT).isPresent() ? StoredBatches.none("") : StoredBatches.read(in);
            DrawsLayout layout = Written.layout(2, run, variables);
            return new Committed(
                    new DrawsIndex(layout, batches.count(), batches.files()),
                    new DrawsIndex(layout, 0, List.of()),
                    List.of(),
                    batches.work(),
                    seconds);
        }
        ChainCheckpoint chains = ChainCheckpoint.read(in);
        List<ChainMark> marks =
                chains.marks().stream().filter(mark -> mark.draws() > 0).toList();
        // The others come last, and only the warm-up has rows of them.
        int[] order = IntStream.concat(
                        marks.stream().mapToInt(ChainMark::chain),
                        chains.marks().stream()
                                .filter(mark -> mark.draws() == 0)
                                .mapToInt(ChainMark::chain))
                .toArray();
        int[] numbers = new int[order.length];
        IntStream.range(0, order.length).forEach(number -> numbers[order[number]] = number);
        DrawsLayout layout = ChainPlan.of(run, variables, List.of()).layout();
        Function<List<DrawsFile>, List<DrawsFile>> renumbered = files -> files.stream()
                .map(file -> file.renumbered(chain -> numbers[chain]))
                .toList();
        return new Committed(
                new DrawsIndex(layout, marks.size(), renumbered.apply(chains.kept())),
                new DrawsIndex(layout, order.length, renumbered.apply(chains.warmup())),
                marks,
                chains.marks().stream().map(ChainMark::work).reduce(Work.NONE, Work::plus),
                seconds);
    }
}
