package io.zhat.direct;

import io.zhat.diagnostics.Verdict;
import io.zhat.importance.LogSpace;
import io.zhat.importance.LogWeights;
import io.zhat.importance.WeightedBatch;
import io.zhat.importance.WeightedDraws;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.List;

/** Weighted draws as {@link Batches}. */
public record WeightedBatches(WeightedDraws draws) implements Batches<WeightedBatches.Note> {
    /** The weights of some batches, those of zero included where draws are independent, and their cost. */
    public record Note(LogWeights weights, Work work) implements Serializable {
        /** Judges the weights of a proposal that no pilot has tested. */
        public List<Warning> warnings() {
            return weights.hasHeavyTail()
                    ? Verdict.ofWeights(weights.paretoShape(), weights.sums().count())
                    : List.of();
        }
    }

    /** Merges the notes of all batches, and refuses them if no draw had weight. */
    public static Note total(List<Note> notes) {
        Note total = notes.stream()
                .reduce((lower, upper) -> new Note(lower.weights.plus(upper.weights), lower.work.plus(upper.work)))
                .orElseThrow();
        if (total.weights.sums().logSum() == LogSpace.ZERO) {
            throw new BadInputException("no draw of the proposal fell where the model has mass");
        }
        return total;
    }

    @Override
    public int count() {
        return draws.batches();
    }

    @Override
    public Note make(Model model, int index, Sink sink) {
        WeightedBatch batch = draws.batch(model, index);
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        for (int i = 0; i < batch.values().length; i++) {
            sink.accept(batch.values()[i], batch.logDensities()[i], batch.logWeights()[i]);
            weights.add(batch.logWeights()[i]);
        }
        for (int dropped = batch.values().length; dropped < draws.groupsPerBatch(); dropped++) {
            weights.add(LogSpace.ZERO);
        }
        return new Note(weights.finish(), batch.work());
    }
}
