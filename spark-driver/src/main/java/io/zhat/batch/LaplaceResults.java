package io.zhat.batch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.direct.Caveats;
import io.zhat.estimation.EvidenceResults;
import io.zhat.laplace.Approximation;
import io.zhat.laplace.LaplaceMethod;
import io.zhat.model.Warning;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.store.Json;
import io.zhat.summary.TextTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The results of {@code laplace} and of {@code evidence --method laplace}. */
public final class LaplaceResults {
    public static final String METHOD = "laplace";

    private static final int ROWS_SHOWN = 40;

    private LaplaceResults() {}

    /** A flat prior, or another doubt about Z as the model's evidence, leaves the mode and its spread reliable. */
    public static RunResult laplace(List<Map<String, double[]>> inits, Session session) {
        RunResult result = new RunResult(METHOD, METHOD, session.seed());
        return result.warn(Caveats.forDraws(session.model(), approximate(inits, session, result)));
    }

    public static RunResult evidence(Session session) {
        RunResult result = new RunResult("evidence", METHOD, session.seed());
        return result.warn(approximate(List.of(), session, result));
    }

    private static List<Warning> approximate(List<Map<String, double[]>> inits, Session session, RunResult result) {
        Stopwatch watch = Stopwatch.start();
        Approximation found = LaplaceMethod.run(session.runner(), inits, session.seed());
        result.work(found.work(), watch.seconds());
        ArrayNode variables = Json.object().arrayNode();
        TextTable table = new TextTable(List.of("name", "mode", "sd"));
        int size = found.names().size();
        for (int i = 0; i < size; i++) {
            variables
                    .addObject()
                    .put("name", found.names().get(i))
                    .put("mode", found.mode()[i])
                    .put("sd", found.sd(i));
            int decimals = EvidenceResults.decimals(found.sd(i) / 100);
            if (i < ROWS_SHOWN) {
                table.add(List.of(
                        found.names().get(i),
                        TextTable.number(found.mode()[i], decimals),
                        TextTable.number(found.sd(i), decimals)));
            }
        }
        ObjectNode evidence = EvidenceResults.section(found.logZ(), found.error(), METHOD, session.model())
                .put("approximation", true);
        if (found.check().count() > 0) {
            evidence.putObject("importance")
                    .put("log_z", found.check().logMean())
                    .put("se", found.check().standardError())
                    .put("ess", found.check().effectiveSize());
        }
        result.put("variables", variables)
                .put(
                        "covariance",
                        Arrays.stream(found.covariance())
                                .map(row -> Arrays.stream(row).boxed().toList())
                                .toList())
                .put("evidence", evidence)
                .show(table.render()
                        + (size > ROWS_SHOWN ? "and " + (size - ROWS_SHOWN) + " more in result.json\n" : ""))
                .show(EvidenceResults.headline(found.logZ(), found.error(), "Laplace's approximation"));
        return found.warnings();
    }
}
