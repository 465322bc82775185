package io.zhat.methods;

import io.zhat.direct.Caveats;
import io.zhat.importance.WeightSums;
import io.zhat.laplace.Approximation;
import io.zhat.laplace.LaplaceMethod;
import io.zhat.model.Model;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.spec.Goal;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The run of {@code laplace}, and of {@code evidence} by that method. */
final class LaplaceRun {
    /** An element of {@code variables} in the result. */
    record Element(String name, double mode, double sd) {}

    /** What importance sampling from the approximation gave. */
    record Check(double logZ, double se, double ess) {}

    private final Specification specification;
    private final List<Map<String, double[]>> inits;

    LaplaceRun(Specification specification, Model model) {
        this.specification = specification;
        inits = StartingValues.of(specification, model);
        LaplaceMethod.check(model, inits, specification.seed());
    }

    RunResult complete(Session session) {
        return result(LaplaceMethod.run(session.tasks(), inits, specification.seed()), session);
    }

    RunResult complete(Session session, LaplaceMethod.Checker checker) {
        return result(LaplaceMethod.run(session.tasks(), inits, specification.seed(), checker), session);
    }

    private RunResult result(Approximation found, Session session) {
        RunResult result = new RunResult(specification, session, found.work())
                .keep(found)
                .put(
                        "variables",
                        IntStream.range(0, found.names().size())
                                .mapToObj(i -> new Element(found.names().get(i), found.mode()[i], found.sd(i)))
                                .toList())
                .put("covariance", found.covariance())
                .evidence(found.logZ(), found.error(), specification.method(), session.model())
                .evidence("approximation", true);
        WeightSums check = found.check();
        if (check.count() > 0) {
            double logZ = check.logMean() + result.evidence().shift();
            result.evidence("importance", new Check(logZ, check.standardError(), check.effectiveSize()));
        }
        // A flat prior, or another doubt about Z as the model's evidence, leaves the mode and its spread reliable.
        return result.warn(
                specification.command() == Goal.EVIDENCE
                        ? found.warnings()
                        : Caveats.forDraws(session.model(), found.warnings()));
    }
}
