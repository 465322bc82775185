package io.zhat.cli;

import io.zhat.folder.RunRecord;
import io.zhat.model.BadInputException;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.store.Location;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "predict",
        description = "Draw the generated quantities over a run's posterior or over the prior, with old or new data.",
        footer = {
            "  zhat predict model.stan --from runs/first --data x_new=7",
            "  zhat predict model.stan --data data.json --from output-*.csv",
            "  zhat predict model.stan --prior --data data.json",
            "  zhat predict linear.stan quadratic.stan --from runs/linear --from runs/quadratic"
        })
final class PredictCommand extends RunCommand {
    private static final int PRIOR_DRAWS = 10_000;

    @Parameters(
            index = "1..*",
            paramLabel = "MODEL",
            description = "With several --from, the models of the others, in order.")
    List<String> otherModels = new ArrayList<>();

    @Option(
            names = "--from",
            order = 10,
            paramLabel = "RUN",
            description =
                    "The run whose draws to use; its data stand in for any that --data does not give."
                            + " Several evidence runs are averaged by their probabilities. Or CmdStan's CSV file of each chain.")
    List<String> from = new ArrayList<>();

    @Option(names = "--prior", order = 11, description = "Draw the parameters from the prior.")
    boolean prior;

    @Override
    List<Flag> flags() {
        return List.of(
                Flag.count(Settings.DRAWS, "The number of draws from the prior [10000]."),
                new Flag(
                        Settings.PRIOR_PROBABILITIES,
                        Double.class,
                        "P,...",
                        "Of the runs' models, on any scale [equal]."),
                Flag.KEEP);
    }

    @Override
    Specification specification() {
        return prior
                ? Specification.of(Goal.PREDICT, "prior").with(Settings.DRAWS, PRIOR_DRAWS)
                : Specification.of(Goal.PREDICT, from.size() > 1 && !isFromCsv() ? "average" : "posterior");
    }

    @Override
    List<RunRecord.Origin> origins() {
        if (prior == !from.isEmpty()) {
            throw new BadInputException("predict needs either --from RUN or --prior");
        }
        if (spec.findOption("--draws").getValue() != null && !prior) {
            throw new BadInputException(
                    "--draws is for --prior; --from makes one prediction from each of the run's draws");
        }

        if (isFromCsv()) {
            // The shell turns --from *.csv into one value of the flag and further words.
            return Stream.concat(from.stream(), otherModels.stream())
                    .map(file -> new RunRecord.Origin(file, ""))
                    .toList();
        }
        if (!otherModels.isEmpty() && otherModels.size() != from.size() - 1) {
            throw new BadInputException(
                    "give one MODEL, or one for each --from; not " + (otherModels.size() + 1) + " for " + from.size());
        }

        Set<Location> seen = new HashSet<>();
        if (out != null) {
            seen.add(spark.locations().resolve(out));
        }
        for (String run : from) {
            if (!seen.add(spark.locations().resolve(run))) {
                throw new BadInputException(run + " is named twice among --from and --out");
            }
        }
        return IntStream.range(0, from.size())
                .mapToObj(i -> new RunRecord.Origin(
                        from.get(i), otherModels.isEmpty() ? "" : i == 0 ? modelOptions.name : otherModels.get(i - 1)))
                .toList();
    }

    private boolean isFromCsv() {
        Location first = from.isEmpty() ? null : spark.locations().resolve(from.get(0));
        return first != null && first.exists() && !first.isFolder();
    }
}
