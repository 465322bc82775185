package io.zhat.cli;

import io.zhat.input.LoadedModel;
import io.zhat.input.StanFiles;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.run.Inputs;
import io.zhat.run.RunFolder;
import io.zhat.stan.StanModel;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.data.DataLoader;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import io.zhat.store.Locations;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A finished run, with the model and the data that it stored.
 *
 * @param options its own, whose files are in {@code stored}
 */
record EarlierRun(String name, RunFolder folder, ModelOptions options, Inputs stored) {
    static EarlierRun open(Main main, String name, Locations locations) {
        RunFolder folder = RunFolder.open(locations.resolve(name));
        RunCommand command = ResumeCommand.parse(main, name, folder.record());
        if (command instanceof PredictCommand) {
            throw new BadInputException(name + " is a prediction itself; --from takes a run of sample or evidence");
        }
        return new EarlierRun(name, folder, command.modelOptions, Inputs.storedIn(folder));
    }

    /** Returns the text of a program, or the name of a class. */
    static String program(ModelOptions options, Inputs inputs) {
        return options.isJava() ? options.name : options.sources(inputs).main().text();
    }

    String program() {
        return program(options, stored);
    }

    /** Loads the model that {@code given} names, with this run's data for whatever its own do not give. */
    LoadedModel load(ModelOptions given, Inputs inputs) {
        return given.isJava() ? given.load(inputs, seed()) : compile(given.sources(inputs), given, inputs);
    }

    /** Loads this run's own model, with the data or the jars of {@code given} first. */
    LoadedModel loadOwn(ModelOptions given, Inputs inputs) {
        return options.isJava()
                ? given.named(options.name).load(inputs, seed())
                : compile(options.sources(stored), given, inputs);
    }

    private LoadedModel compile(Sources sources, ModelOptions given, Inputs inputs) {
        DataSet data = StanFiles.data(given.data, inputs);
        if (options.isJava()) {
            return new LoadedModel(StanModel.of(sources, data, seed()), List.of(), List.of(), false);
        }
        String earlier = StanFiles.data(options.data, stored)
                .boundTo(FrontEnd.check(options.sources(stored)))
                .toJson();
        StanModel model = StanModel.of(sources, data.orElse("the data of " + name, earlier), seed());
        return new LoadedModel(
                model,
                given.data.isEmpty() ? List.of() : List.of(changes(earlier, model.dataJson())),
                List.of(),
                false);
    }

    /** A misspelt key in a new file would otherwise leave the old value in place unseen. */
    private Warning changes(String earlier, String now) {
        Map<String, double[]> before = values(earlier);
        List<String> changed = values(now).entrySet().stream()
                .filter(entry -> !Arrays.equals(entry.getValue(), before.get(entry.getKey())))
                .map(Map.Entry::getKey)
                .toList();
        String message = changed.isEmpty()
                ? "All the data are those of " + name + "."
                : "New data: " + String.join(", ", changed) + ". Any others are those of " + name + ".";
        return new Warning("new_data", message, false);
    }

    private static Map<String, double[]> values(String json) {
        return DataLoader.initialValues("data.json", json.getBytes(StandardCharsets.UTF_8));
    }

    /** Random numbers in transformed data must be those that the draws were made with. */
    private long seed() {
        return folder.record().seed();
    }
}
