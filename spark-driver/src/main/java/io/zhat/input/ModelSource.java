package io.zhat.input;

import io.zhat.model.BadInputException;
import io.zhat.stan.StanModel;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import io.zhat.worker.WorkerModel;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a model and its data come from, by the names that {@link Inputs} knows.
 *
 * @param model a Stan file, {@code class:} and a class, {@code worker:} and a file, or {@link #UNSTORED}
 * @param data what the {@code --data} flags give
 * @param seed of the random numbers in transformed data
 */
public record ModelSource(String model, List<String> data, List<String> includePaths, List<String> jars, long seed) {
    /** The name of a model that a Java program made, and that only that program can make again. */
    public static final String UNSTORED = "a Java program";

    /** Returns this source for another model. */
    public ModelSource named(String other) {
        return new ModelSource(other, data, includePaths, jars, seed);
    }

    public boolean isStan() {
        return !model.startsWith(JavaModels.PREFIX) && !model.startsWith(WorkerFiles.PREFIX) && !model.equals(UNSTORED);
    }

    public Sources sources(Inputs inputs) {
        return StanFiles.sources(model, includePaths, inputs);
    }

    /** Returns the text of a program, or the name of any other model. */
    public String program(Inputs inputs) {
        return isStan() ? sources(inputs).main().text() : model;
    }

    /** Returns the data of a Stan model as a run's folder holds them. */
    public DataSet storedData(Inputs stored) {
        return StanFiles.data(ShardRecord.storedData(this, stored), stored).boundTo(FrontEnd.check(sources(stored)));
    }

    /** Reads and compiles the model. */
    public LoadedModel load(Inputs inputs) {
        if (isStan()) {
            Sources sources = sources(inputs);
            StanModel compiled = StanModel.of(sources, StanFiles.data(data, inputs), seed);
            return new LoadedModel(compiled, compiled.warnings(), List.of(), !StanFiles.mayPrint(sources));
        }
        if (model.equals(UNSTORED)) {
            throw new BadInputException(
                    "the run's model is code in a Java program. That program can go on with Output.resume().");
        }
        if (!data.isEmpty()) {
            throw new BadInputException("--data is for Stan models; a Java model or a worker holds its own data");
        }
        if (model.startsWith(WorkerFiles.PREFIX)) {
            return new LoadedModel(new WorkerModel(WorkerFiles.read(model, inputs)), List.of(), List.of(), false);
        }
        List<Path> local = JavaModels.fetch(
                Stream.of(jars, JavaModels.submittedJars(), inputs.stored(".jar"))
                        .flatMap(List::stream)
                        .distinct()
                        .toList(),
                inputs);
        return new LoadedModel(
                JavaModels.load(model.substring(JavaModels.PREFIX.length()), local), List.of(), local, false);
    }
}
