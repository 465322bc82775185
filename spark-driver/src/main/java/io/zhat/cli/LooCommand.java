package io.zhat.cli;

import io.zhat.direct.Caveats;
import io.zhat.folder.ResultJson;
import io.zhat.folder.StoredRun;
import io.zhat.loo.CrossValidation;
import io.zhat.loo.Ranking;
import io.zhat.model.Warning;
import io.zhat.task.Runner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "loo",
        description =
                "Leave-one-out cross-validation by Pareto-smoothed importance sampling, and differences between runs.",
        footer = "  zhat loo RUN1 RUN2")
final class LooCommand extends StoredRunCommand {
    @Parameters(arity = "1..*", paramLabel = "RUN", description = "Finished runs on the same observations.")
    List<String> folders = new ArrayList<>();

    @Option(
            names = "--variable",
            order = 1,
            paramLabel = "NAME",
            description = "The variable with each observation's log likelihood [log_lik].")
    String variable = "log_lik";

    @Mixin
    StrictOption strict = new StrictOption();

    @Override
    int execute(Supplier<Runner> runner) {
        ResultJson result = new ResultJson("loo");
        List<CrossValidation> runs = new ArrayList<>();
        for (String name : folders) {
            StoredRun run = StoredRun.finished(open(name));
            CrossValidation validation = CrossValidation.of(name, run.draws(), variable, runner.get());
            runs.add(validation);
            result.warn(validation.warnings());
            if (run.warnings().stream().anyMatch(Caveats::spoilsDraws)) {
                result.warn(List.of(new Warning(
                        "unreliable_run",
                        name + " is not reliable, so neither is its elpd. See that run's warnings.",
                        true)));
            }
        }
        Ranking ranking = new Ranking(runs);
        result.put("runs", ranking.json()).times(0, main().stopwatch().seconds());
        print(result.json(), out -> out.print(ranking.table()));
        showVerdict(result.warnings());
        return strict.statusOf(result.warnings());
    }
}
