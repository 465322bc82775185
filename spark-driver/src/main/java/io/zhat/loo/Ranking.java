package io.zhat.loo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.diagnostics.LeaveOneOut;
import io.zhat.store.Json;
import io.zhat.summary.TextTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Runs on the same data, from the best predictor down. */
public final class Ranking {
    private final List<CrossValidation> runs;
    private final List<CrossValidation.Total> differences;

    public Ranking(List<CrossValidation> given) {
        runs = given.stream()
                .sorted(Comparator.comparingDouble(run -> -run.elpd().estimate()))
                .toList();
        differences = runs.stream().map(run -> run.minus(runs.get(0))).toList();
    }

    /** Returns an object for each run, with the names that R's loo uses. */
    public List<ObjectNode> json() {
        return IntStream.range(0, runs.size())
                .mapToObj(i -> json(runs.get(i), differences.get(i)))
                .toList();
    }

    private static ObjectNode json(CrossValidation run, CrossValidation.Total difference) {
        CrossValidation.Total elpd = run.elpd();
        ObjectNode json = Json.object()
                .put("run", run.run())
                .put("draws", run.draws())
                .put("observations", run.points().size())
                .put("elpd_loo", elpd.estimate())
                .put("se_elpd_loo", elpd.se())
                .put("mcse_elpd_loo", run.mcse())
                .put("p_loo", run.penalty().estimate())
                .put("se_p_loo", run.penalty().se())
                .put("looic", -2 * elpd.estimate())
                .put("se_looic", 2 * elpd.se())
                .put("elpd_diff", difference.estimate())
                .put("se_diff", difference.se());
        json.putObject("pointwise")
                .putPOJO("elpd_loo", run.column(LeaveOneOut::elpd))
                .putPOJO("p_loo", run.column(LeaveOneOut::penalty))
                .putPOJO("pareto_k", run.column(LeaveOneOut::khat));
        return json;
    }

    public String table() {
        int shown = runs.size() > 1 ? 8 : 6;
        TextTable table =
                new TextTable(List.of("run", "elpd_loo", "se", "p_loo", "max_k", "high_k", "elpd_diff", "se_diff")
                        .subList(0, shown));
        for (int i = 0; i < runs.size(); i++) {
            CrossValidation run = runs.get(i);
            table.add(List.of(
                            run.run(),
                            TextTable.number(run.elpd().estimate(), 2),
                            TextTable.number(run.elpd().se(), 2),
                            TextTable.number(run.penalty().estimate(), 2),
                            TextTable.number(
                                    Arrays.stream(run.column(LeaveOneOut::khat))
                                            .max()
                                            .orElseThrow(),
                                    2),
                            Integer.toString(run.doubtful().size()),
                            TextTable.number(differences.get(i).estimate(), 2),
                            TextTable.number(differences.get(i).se(), 2))
                    .subList(0, shown));
        }
        return table.render();
    }
}
