package io.zhat.evidence;

import io.zhat.importance.LogWeights;
import io.zhat.importance.Mixture;
import io.zhat.importance.Reference;
import io.zhat.model.Warning;
import io.zhat.search.Symmetry;
import io.zhat.smc.Schedule;
import io.zhat.smc.Stage;
import io.zhat.state.StateReader;
import io.zhat.task.Work;
import java.util.List;
import java.util.Optional;

/** Reads the parts of a saved run that format 1 encoded otherwise. It had one record for all estimators. */
final class FormatOne {
    private FormatOne() {}

    static Plan plan(StateReader in) {
        EvidenceMethod method = EvidenceMethod.valueOf(in.readText());
        Reference reference = reference(in);
        Schedule schedule = new Schedule(reference, in.readList(() -> stage(in)));
        int particles = in.readInt();
        double variance = in.readDouble();
        double roughLogZ = in.readDouble();
        AnnealingEstimator annealing = new AnnealingEstimator(schedule, particles, variance);
        Estimator estimator = method == EvidenceMethod.IMPORTANCE
                ? new ImportanceEstimator(reference, variance, 0)
                : method == EvidenceMethod.BRIDGE ? new BridgeEstimator(annealing, roughLogZ) : annealing;
        return new Plan(
                estimator,
                reference,
                Symmetry.NONE,
                Optional.empty(),
                List.of(),
                in.readList(() -> LogZ.read(in)),
                in.readList(in::readText),
                in.readList(() -> Warning.read(in)),
                Work.read(in),
                1,
                Long.MAX_VALUE,
                in.readBoolean());
    }

    static Tally tally(StateReader in) {
        return new Tally(LogWeights.read(in), LogWeights.read(in), List.of(), Work.read(in));
    }

    private static Stage stage(StateReader in) {
        return new Stage(
                in.readDouble(), in.readDouble(), in.readInt(), in.readInt(), in.readBoolean() ? reference(in) : null);
    }

    private static Reference reference(StateReader in) {
        Mixture mixture = Mixture.read(in);
        double priorShare = in.readDouble();
        return mixture.size() == 0 ? Reference.PRIOR : Reference.of(mixture).withPriorShare(priorShare);
    }
}
