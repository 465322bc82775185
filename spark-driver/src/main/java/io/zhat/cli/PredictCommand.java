package io.zhat.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.batch.ModelAverage;
import io.zhat.batch.Predictions;
import io.zhat.direct.PriorDraws;
import io.zhat.evidence.Comparison;
import io.zhat.input.LoadedModel;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.Inputs;
import io.zhat.run.RunFolder;
import io.zhat.sampling.Kept;
import io.zhat.store.Location;
import io.zhat.summary.RunDraws;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "predict",
        description = "Draw the generated quantities over a run's posterior or over the prior, with old or new data.",
        footer = {
            "  zhat predict model.stan --from runs/first --data x_new=7",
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
            description = "The run whose draws to use; its data stand in for any that --data does not give."
                    + " Several evidence runs are averaged by their probabilities.")
    List<String> from = new ArrayList<>();

    @Option(names = "--prior", order = 11, description = "Draw the parameters from the prior.")
    boolean prior;

    @Option(
            names = "--draws",
            order = 12,
            paramLabel = "N",
            description = "The number of draws from the prior [10000].")
    @Nullable
    Integer draws;

    @Option(
            names = "--prior-probabilities",
            order = 13,
            split = ",",
            paramLabel = "P",
            description = "Of the runs' models, on any scale [equal].")
    List<Double> priorProbabilities = new ArrayList<>();

    @Option(
            names = "--keep",
            order = 14,
            split = ",",
            paramLabel = "NAME",
            description = "Store and summarise only these variables [all].")
    List<String> keep = new ArrayList<>();

    private final List<Predictions.Source> sources = new ArrayList<>();

    @Override
    void checkFlags() {
        if (prior == !from.isEmpty()) {
            throw new BadInputException("predict needs either --from RUN or --prior");
        }
        if (draws != null && !prior) {
            throw new BadInputException(
                    "--draws is for --prior; --from makes one prediction from each of the run's draws");
        }
        if (prior && draws == null) {
            draws = PRIOR_DRAWS;
        }
        if (!otherModels.isEmpty() && otherModels.size() != from.size() - 1) {
            throw new BadInputException(
                    "give one MODEL, or one for each --from; not " + (otherModels.size() + 1) + " for " + from.size());
        }
        if (!priorProbabilities.isEmpty() && from.size() < 2) {
            throw new BadInputException("--prior-probabilities is for averaging over several --from");
        }
        Set<Location> seen = new HashSet<>();
        if (runOptions.out != null) {
            seen.add(spark.locations().resolve(runOptions.out));
        }
        for (String run : from) {
            if (!seen.add(spark.locations().resolve(run))) {
                throw new BadInputException(run + " is named twice among --from and --out");
            }
        }
    }

    @Override
    LoadedModel load(Inputs inputs, long seed) {
        if (prior) {
            return super.load(inputs, seed);
        }
        List<EarlierRun> runs = from.stream()
                .map(name -> EarlierRun.open(main(), name, spark.locations()))
                .toList();
        List<LoadedModel> models = new ArrayList<>();
        boolean ownPrograms = otherModels.isEmpty()
                && runs.stream().map(EarlierRun::program).distinct().count() > 1;
        if (ownPrograms
                && runs.stream().noneMatch(run -> run.program().equals(EarlierRun.program(modelOptions, inputs)))) {
            throw new BadInputException("the runs are of different models: give one MODEL for each --from, in order");
        }
        for (EarlierRun run : runs) {
            int index = models.size();
            String name = index == 0 || otherModels.isEmpty() ? modelOptions.name : otherModels.get(index - 1);
            LoadedModel loaded =
                    ownPrograms ? run.loadOwn(modelOptions, inputs) : run.load(modelOptions.named(name), inputs);
            JsonNode result = run.folder().result();
            sources.add(new Predictions.Source(
                    run.name(), loaded.model(), RunDraws.of(run.folder(), result), RunDraws.warnings(result)));
            models.add(loaded);
        }
        return models.get(0);
    }

    @Override
    Job prepare(Model model, long seed, Inputs inputs) {
        if (sources.size() > 1) {
            List<Comparison.Run> estimates = from.stream()
                    .map(run -> CompareCommand.read(
                            run, RunFolder.open(spark.locations().resolve(run)).result()))
                    .toList();
            return new ModelAverage(sources, Comparison.of(estimates, priorProbabilities), keep)::run;
        }
        Kept kept = keep.isEmpty() ? Kept.everything(model) : Kept.only(model, keep);
        if (!prior) {
            return session -> Predictions.fromPosterior(sources.get(0), kept, session);
        }
        PriorDraws batches = PriorDraws.of(model, Objects.requireNonNull(draws), seed);
        return session -> Predictions.fromPrior(batches, kept, session);
    }
}
