package io.zhat.smc;

import io.zhat.importance.Reference;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * All that an annealing run needs, fixed beforehand so that its estimate of Z is unbiased.
 *
 * @param reference where the particles start
 * @param stages rising to beta = 1; none for plain importance sampling
 */
public record Schedule(Reference reference, List<Stage> stages) implements Serializable {
    public Schedule {
        stages = List.copyOf(stages);
    }

    /** Returns this with every rise in beta made in {@code parts} smaller ones. */
    public Schedule refined(int parts) {
        List<Stage> finer = new ArrayList<>();
        double from = 0;
        for (Stage stage : stages) {
            for (int part = 1; part < parts; part++) {
                finer.add(stage.at(from + (stage.beta() - from) * part / parts));
            }
            finer.add(stage);
            from = stage.beta();
        }
        return new Schedule(reference, finer);
    }

    /** Returns the evaluations that take one particle to its last weight, at most. */
    public long evaluations() {
        return 1
                + stages.stream()
                        .limit(Math.max(0, stages.size() - 1))
                        .mapToLong(Stage::evaluations)
                        .sum();
    }

    public Stage last() {
        return stages.get(stages.size() - 1);
    }

    public void write(StateWriter out) {
        reference.write(out);
        out.writeList(stages, stage -> stage.write(out));
    }

    public static Schedule read(StateReader in) {
        return new Schedule(Reference.read(in), in.readList(() -> Stage.read(in)));
    }
}
