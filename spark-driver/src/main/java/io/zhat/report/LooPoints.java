package io.zhat.report;

import io.zhat.diagnostics.LeaveOneOut;
import io.zhat.diagnostics.Pareto;
import io.zhat.draws.Draws;
import io.zhat.loo.CrossValidation;
import io.zhat.model.BadInputException;
import io.zhat.task.Runner;
import java.util.Optional;

/**
 * What leaving out each observation shows. Arrays are {@link Floats}.
 *
 * @param limit the k-hat above which an observation's estimate cannot be trusted
 */
record LooPoints(CrossValidation.Total total, double penalty, double limit, String khat, String elpd) {
    private static final String VARIABLE = "log_lik";

    /** The points of more would be one blot, and a megabyte of the page. */
    private static final int MOST = 50_000;

    /** Returns nothing where {@code zhat loo} would refuse the draws, or would take long. */
    static Optional<LooPoints> of(Draws draws, Runner runner) {
        boolean fits = draws.layout().variables().stream()
                .anyMatch(variable -> variable.name().equals(VARIABLE)
                        && variable.size() > 1
                        && variable.size() <= Math.min(MOST, DrawPlots.SKETCHED_VALUES / draws.count()));
        try {
            return fits ? Optional.of(of(CrossValidation.of("the run", draws, VARIABLE, runner))) : Optional.empty();
        } catch (BadInputException notFinite) {
            return Optional.empty();
        }
    }

    private static LooPoints of(CrossValidation found) {
        return new LooPoints(
                found.elpd(),
                found.penalty().estimate(),
                Pareto.limit(found.draws()),
                Floats.encode(found.column(LeaveOneOut::khat), 0),
                Floats.encode(found.column(LeaveOneOut::elpd), 0));
    }
}
