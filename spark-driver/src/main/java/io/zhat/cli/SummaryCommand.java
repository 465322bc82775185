package io.zhat.cli;

import io.zhat.csv.StanCsvImport;
import io.zhat.diagnostics.Summary;
import io.zhat.draws.Diagnosis;
import io.zhat.draws.Summaries;
import io.zhat.folder.ResultJson;
import io.zhat.folder.RunFolder;
import io.zhat.folder.StoredRun;
import io.zhat.model.BadInputException;
import io.zhat.model.PartNames;
import io.zhat.spec.Goal;
import io.zhat.stan.data.Labels;
import io.zhat.store.Location;
import io.zhat.summary.SummaryJson;
import io.zhat.summary.SummaryTable;
import io.zhat.task.Runner;
import io.zhat.task.ThreadRunner;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "summary",
        description = "Summarise and judge stored draws: a run's, or chains in CmdStan's CSV files.",
        footer = {"  zhat summary RUN --variables mu,tau", "  zhat summary output-1.csv output-2.csv"})
final class SummaryCommand extends StoredRunCommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "RUN | CHAIN.csv",
            description = "A run folder, or a CSV file for each chain.")
    List<String> sources = new ArrayList<>();

    @Option(
            names = "--variables",
            order = 1,
            paramLabel = "NAME,...",
            description = "List these in full, such as beta,a[1,2]. The verdict is still on all.")
    List<String> wanted = new ArrayList<>();

    @Option(names = "--all", order = 2, description = "List every variable, however many there are.")
    boolean all;

    @Mixin
    StrictOption strict = new StrictOption();

    @Override
    int execute(Supplier<Runner> runner) {
        List<Location> places = sources.stream().map(spark.locations()::resolve).toList();
        Optional<StoredRun> run = places.size() == 1 && places.get(0).isFolder()
                ? Optional.of(StoredRun.soFar(RunFolder.open(places.get(0))))
                : Optional.empty();
        Diagnosis findings = run.map(stored -> stored.findings(runner.get())).orElseGet(() -> ofCsv(places));
        Labels labels = run.map(StoredRun::labels).orElse(Labels.NONE);
        List<Summary> listed = wanted.isEmpty() ? findings.variables() : named(findings.variables(), labels);
        ResultJson result = new ResultJson("summary")
                .put("variables", SummaryJson.write(listed))
                .warn(findings.warnings());
        if (!findings.chains().isEmpty()) {
            result.put("chains", findings.chains());
        }
        if (!labels.columns().isEmpty()) {
            result.put("labels", labels.columns()).put("labelled_axes", labels.axes());
        }
        result.times(0, main().stopwatch().seconds());
        print(
                result.json(),
                out -> out.print(
                        all || !wanted.isEmpty()
                                ? SummaryTable.of(listed, labels).render()
                                : SummaryTable.render(
                                        listed,
                                        run.map(StoredRun::variables).orElse(List.of()),
                                        run.filter(stored -> stored.folder()
                                                                .record()
                                                                .specification()
                                                                .command()
                                                        == Goal.PREDICT)
                                                .isPresent(),
                                        labels)));
        showVerdict(result.warnings(), labels);
        return strict.statusOf(result.warnings());
    }

    private static Diagnosis ofCsv(List<Location> files) {
        try (StanCsvImport chains = StanCsvImport.of(files)) {
            return Summaries.of(chains.draws(), ThreadRunner.onAllCores());
        }
    }

    private List<Summary> named(List<Summary> summaries, Labels labels) {
        // The commas between an element's indexes do not separate names.
        Set<String> names = new LinkedHashSet<>(
                List.of(String.join(",", wanted).replace(" ", "").split(",(?![^\\[]*])", -1)));
        List<Summary> found = summaries.stream()
                .filter(s -> namesOf(s, labels).stream().anyMatch(names::contains))
                .toList();
        found.forEach(s -> names.removeAll(namesOf(s, labels)));
        if (!names.isEmpty()) {
            throw new BadInputException(
                    "--variables: there is no " + names.iterator().next() + " among "
                            + summaries.stream()
                                    .map(Summary::variable)
                                    .distinct()
                                    .limit(20)
                                    .collect(Collectors.joining(", ")));
        }
        return found;
    }

    private static List<String> namesOf(Summary summary, Labels labels) {
        return List.of(
                summary.name(),
                summary.variable(),
                PartNames.whole(summary.name()),
                labels.applyTo(summary.name()).replace(" ", ""));
    }
}
