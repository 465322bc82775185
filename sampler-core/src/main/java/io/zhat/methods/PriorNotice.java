package io.zhat.methods;

import io.zhat.model.Model;
import io.zhat.model.PriorCorrection;
import io.zhat.model.Warning;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.util.function.Function;

/** Tells what is wrong with a prior before the work on log Z, which may take an hour, and not only after it. */
final class PriorNotice {
    private PriorNotice() {}

    /** Returns the method, preceded by the notice. */
    static Function<Session, RunResult> before(Specification run, Model model, Function<Session, RunResult> method) {
        if (run.command() != Goal.EVIDENCE && run.command() != Goal.LAPLACE) {
            return method;
        }
        return session -> {
            boolean correctable = model.priorCorrection().isPresent();
            for (Warning warning : model.evidenceWarnings()) {
                boolean corrected = correctable && warning.code().equals(PriorCorrection.WARNING);
                boolean spoils = warning.unreliable() && run.command() == Goal.EVIDENCE;
                if (corrected ? !run.get(Settings.NORMALISE_PRIORS) : spoils) {
                    session.monitor().warn(warning.message());
                }
            }
            return method.apply(session);
        };
    }
}
