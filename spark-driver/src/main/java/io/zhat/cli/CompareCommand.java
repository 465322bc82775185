package io.zhat.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.evidence.Comparison;
import io.zhat.folder.ResultJson;
import io.zhat.folder.RunFolder;
import io.zhat.folder.StoredRun;
import io.zhat.model.BadInputException;
import io.zhat.report.Report;
import io.zhat.run.LogEvidence;
import io.zhat.simd.PortableMath;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.summary.TextTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description = "Give Bayes factors and posterior probabilities of models from their evidence runs, with errors.",
        footer = "  zhat compare runs/linear runs/quadratic")
final class CompareCommand extends ZhatCommand {
    @Parameters(
            arity = "2..*",
            paramLabel = "RUN",
            description = "Folders of runs that estimated log Z for the same data.")
    List<String> runs = new ArrayList<>();

    @Option(
            names = {"--prior", "--prior-probabilities"},
            order = 1,
            split = ",",
            paramLabel = "P",
            description = "The models' prior probabilities, on any scale [equal].")
    List<Double> priors = new ArrayList<>();

    @Option(
            names = "--report",
            order = 2,
            paramLabel = "FILE",
            description = "Also write the comparison as an HTML page.")
    @Nullable
    String report;

    @Mixin
    StrictOption strict = new StrictOption();

    @Mixin
    ConfOption conf = new ConfOption();

    @Override
    int execute() {
        Locations locations = conf.locations();
        Set<Location> seen = new HashSet<>();
        List<Comparison.Run> estimates = new ArrayList<>();
        for (String run : runs) {
            Location location = locations.resolve(run);
            if (!seen.add(location)) {
                throw new BadInputException(run + " is named twice");
            }
            StoredRun stored = StoredRun.finished(RunFolder.open(location));
            estimates.add(LogEvidence.toCompare(run, stored.evidence(), stored.warnings()));
        }
        Comparison comparison = Comparison.of(estimates, priors);
        ResultJson result = new ResultJson("compare")
                .put(
                        "models",
                        comparison.rows().stream().map(CompareCommand::toJson).toList())
                .warn(comparison.warnings())
                .times(0, main().stopwatch().seconds());
        if (report != null) {
            Report.write(result.json(), locations.resolve(report));
        }
        print(result.json(), out -> out.print(table(comparison)));
        showVerdict(result.warnings());
        return strict.statusOf(result.warnings());
    }

    private static ObjectNode toJson(Comparison.Row row) {
        return Json.object()
                .put("run", row.run().name())
                .put("log_z", row.run().logZ())
                .put("se", row.run().se())
                .put("log_bayes_factor", row.logBayesFactor())
                .put("log_bayes_factor_se", row.logBayesFactorSe())
                .put("bayes_factor", PortableMath.exp(row.logBayesFactor()))
                .put("prior_probability", row.priorProbability())
                .put("probability", row.probability())
                .put("probability_se", row.probabilitySe());
    }

    private static String table(Comparison comparison) {
        TextTable table =
                new TextTable(List.of("run", "log Z", "se", "log BF", "se", "BF", "prior", "probability", "se"));
        for (Comparison.Row row : comparison.rows()) {
            int ofLogZ = TextTable.decimalsOfError(row.run().se());
            int ofFactor = TextTable.decimalsOfError(row.logBayesFactorSe());
            int ofProbability = TextTable.decimalsOfError(row.probabilitySe());
            table.add(List.of(
                    row.run().name(),
                    TextTable.number(row.run().logZ(), ofLogZ),
                    TextTable.number(row.run().se(), ofLogZ),
                    TextTable.number(row.logBayesFactor(), ofFactor),
                    TextTable.number(row.logBayesFactorSe(), ofFactor),
                    String.format(Locale.ROOT, "%.3g", PortableMath.exp(row.logBayesFactor())),
                    TextTable.number(row.priorProbability(), 3),
                    TextTable.number(row.probability(), ofProbability),
                    TextTable.number(row.probabilitySe(), ofProbability)));
        }
        return table.render()
                + "\nBF is the Bayes factor over the model with the largest Z; se is the Monte Carlo standard error.\n";
    }
}
