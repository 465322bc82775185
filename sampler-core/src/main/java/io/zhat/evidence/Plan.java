package io.zhat.evidence;

import io.zhat.importance.Reference;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.search.SearchSummary;
import io.zhat.search.Symmetry;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import io.zhat.task.Work;
import java.util.List;
import java.util.Optional;

/**
 * What the pilot leaves behind. None of its draws enters the estimate, so its choices cannot bias it.
 *
 * @param estimator the one chosen, for the folded model
 * @param proposal the best fit that the pilot made, whether or not the estimator draws from it
 * @param symmetry by which the model is folded
 * @param search what was searched and found; absent if the pilot ended before that, or was saved in format 1
 * @param tops of the heaviest modes, which a later and wider search starts from
 * @param lowerBounds the pilot's own estimates, which the final one must not fall short of
 * @param reasons what was found, for the user
 * @param warnings what no number of further units would mend
 * @param work all evaluations before the estimate's own
 * @param effort that the pilot was made with
 * @param outgrownBudget the budget of evaluations if it cut the pilot short, or else the largest long
 * @param mayStrengthen whether annealing should take over if the weights prove too uneven
 */
record Plan(
        Estimator estimator,
        Reference proposal,
        Symmetry symmetry,
        Optional<SearchSummary> search,
        List<double[]> tops,
        List<LogZ> lowerBounds,
        List<String> reasons,
        List<Warning> warnings,
        Work work,
        double effort,
        long outgrownBudget,
        boolean mayStrengthen) {
    /** Returns whether these settings allow a wider pilot than the one that was made. */
    boolean isOutdatedBy(EvidenceSettings settings, Model model) {
        return settings.search().effort() > effort || settings.budget(model) > outgrownBudget;
    }

    void write(StateWriter out) {
        out.writeText(estimator.method().name());
        estimator.write(out);
        proposal.write(out);
        symmetry.write(out);
        out.writeList(search.stream().toList(), summary -> summary.write(out));
        out.writeList(tops, out::writeDoubles);
        out.writeList(lowerBounds, bound -> bound.write(out));
        out.writeList(reasons, out::writeText);
        out.writeList(warnings, warning -> warning.write(out));
        work.write(out);
        out.writeDouble(effort);
        out.writeLong(outgrownBudget);
        out.writeBoolean(mayStrengthen);
    }

    static Plan read(StateReader in) {
        return new Plan(
                Estimator.read(EvidenceMethod.valueOf(in.readText()), in),
                Reference.read(in),
                Symmetry.read(in),
                in.readList(() -> SearchSummary.read(in)).stream().findFirst(),
                in.readList(in::readDoubles),
                in.readList(() -> LogZ.read(in)),
                in.readList(in::readText),
                in.readList(() -> Warning.read(in)),
                Work.read(in),
                in.readDouble(),
                in.readLong(),
                in.readBoolean());
    }
}
