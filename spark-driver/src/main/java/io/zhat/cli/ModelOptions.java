package io.zhat.cli;

import io.zhat.derivative.GradientCheck;
import io.zhat.input.Inputs;
import io.zhat.input.JavaModels;
import io.zhat.input.LoadedModel;
import io.zhat.input.ModelSource;
import io.zhat.task.RunFailure;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The model and its data. */
final class ModelOptions {
    @Parameters(
            index = "0",
            paramLabel = "MODEL",
            description =
                    "A .stan file, class:com.example.MyModel for a Java model, or worker:FILE for one in another process.")
    String name = "";

    @Option(
            names = "--data",
            order = 1,
            paramLabel = "FILE",
            description =
                    "JSON, R dump, CSV, TSV, Parquet or .xlsx. Repeatable. N=42 gives one value, and X=table.csv:a,b a matrix.")
    List<String> data = new ArrayList<>();

    @Option(
            names = "--include-paths",
            order = 60,
            split = ",",
            paramLabel = "DIR",
            description = "Where else #include looks.")
    List<String> includeFolders = new ArrayList<>();

    @Option(names = "--jars", order = 61, split = ",", paramLabel = "JAR", description = "The jars of a Java model.")
    List<String> jars = new ArrayList<>();

    /** {@code seed} is for random numbers in transformed data. */
    ModelSource source(long seed) {
        return new ModelSource(name, data, includeFolders, jars, seed);
    }

    /** Loads the model for a command that makes no run, and so has to check a Java model's gradient itself. */
    LoadedModel load(Inputs inputs, long seed) {
        LoadedModel loaded = source(seed).load(inputs);
        return JavaModels.linking(name, () -> {
            RunFailure.guard("the check of the model's gradient", () -> GradientCheck.verify(loaded.model(), seed));
            return loaded;
        });
    }
}
