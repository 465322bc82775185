package io.zhat.driver;

import io.zhat.csv.StanCsvImport;
import io.zhat.draws.Draws;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunRecord;
import io.zhat.folder.StoredRun;
import io.zhat.input.Inputs;
import io.zhat.input.LoadedModel;
import io.zhat.input.ModelSource;
import io.zhat.input.StanFiles;
import io.zhat.methods.Posterior;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A finished run to predict from, with the model and the data that it stored.
 *
 * @param source its own, whose files are in {@code stored}
 */
record EarlierRun(String name, StoredRun run, ModelSource source, Inputs stored) {
    /** Loads a model for each run that a prediction names. */
    static RunOrder.Subject load(RunRecord prediction, Inputs inputs, Locations locations) {
        List<Location> places = prediction.from().stream()
                .map(origin -> locations.resolve(origin.run()))
                .toList();
        if (places.get(0).exists() && !places.get(0).isFolder()) {
            return ofCsv(prediction, inputs, places);
        }
        List<EarlierRun> runs = prediction.from().stream()
                .map(origin -> open(origin.run(), locations))
                .toList();
        ModelSource given = prediction.source();
        Set<String> programs = runs.size() == 1
                ? Set.of()
                : runs.stream().map(run -> run.source.program(run.stored)).collect(Collectors.toSet());
        boolean ownPrograms =
                programs.size() > 1 && prediction.from().get(0).model().isEmpty();
        if (ownPrograms && !programs.contains(given.program(inputs))) {
            throw new BadInputException("the runs are of different models: give one MODEL for each --from, in order");
        }
        List<LoadedModel> models = new ArrayList<>();
        List<Posterior> from = new ArrayList<>();
        for (EarlierRun earlier : runs) {
            String named = prediction.from().get(from.size()).model();
            ModelSource wanted =
                    given.named(ownPrograms ? earlier.source.model() : named.isEmpty() ? given.model() : named);
            LoadedModel loaded = !wanted.isStan()
                    ? wanted.load(inputs)
                    : earlier.compile(
                            ownPrograms ? earlier.source.sources(earlier.stored) : wanted.sources(inputs),
                            wanted.data(),
                            inputs,
                            prediction.specification().get(Settings.KEEP));
            models.add(loaded);
            from.add(new Posterior(
                    earlier.name, loaded.model(), earlier.run.draws(), earlier.run.warnings(), earlier.run.evidence()));
        }
        return new RunOrder.Subject(models.get(0), from);
    }

    /** CmdStan's files hold no data, so all that the prediction needs must be given. */
    private static RunOrder.Subject ofCsv(RunRecord prediction, Inputs inputs, List<Location> files) {
        ModelSource source = prediction.source();
        Draws draws = StanCsvImport.inMemory(files);
        LoadedModel loaded;
        if (source.isStan()) {
            StanModel model = StanModel.toPredict(
                    source.sources(inputs),
                    StanFiles.data(source.data(), inputs),
                    source.seed(),
                    prediction.specification().get(Settings.KEEP));
            loaded = new LoadedModel(model, model.warnings(), List.of(), false);
        } else {
            loaded = source.load(inputs);
        }
        String name = prediction.from().stream().map(RunRecord.Origin::run).collect(Collectors.joining(", "));
        return new RunOrder.Subject(
                loaded, List.of(new Posterior(name, loaded.model(), draws, List.of(), Optional.empty())));
    }

    private static EarlierRun open(String name, Locations locations) {
        RunFolder folder = RunFolder.open(locations.resolve(name));
        RunRecord record = folder.record();
        if (record.specification().command() == Goal.PREDICT) {
            throw new BadInputException(name + " is a prediction itself; --from takes a run of sample or evidence");
        }
        return new EarlierRun(name, StoredRun.finished(folder), record.source(), folder.inputs());
    }

    /** This run's data stand in for any that are not given, and its seed gives the same random transformed data. */
    private LoadedModel compile(Sources sources, List<String> given, Inputs inputs, List<String> wanted) {
        DataSet earlier = source.isStan() ? source.storedData(stored) : DataSet.EMPTY;
        DataSet data = StanFiles.data(given, inputs);
        StanModel model = StanModel.toPredict(
                sources, source.isStan() ? data.orElse("the data of " + name, earlier) : data, source.seed(), wanted);
        return new LoadedModel(
                model,
                given.isEmpty() || !source.isStan()
                        ? List.of()
                        : List.of(changes(model.data().changedSince(earlier))),
                List.of(),
                false);
    }

    /** A misspelt key in a new file would otherwise leave the old value in place unseen. */
    private Warning changes(List<String> changed) {
        String message = changed.isEmpty()
                ? "All the data are those of " + name + "."
                : "New data: " + String.join(", ", changed) + ". Any others are those of " + name + ".";
        return new Warning("new_data", message, false);
    }
}
