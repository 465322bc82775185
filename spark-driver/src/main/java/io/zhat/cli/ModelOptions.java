package io.zhat.cli;

import io.zhat.derivative.GradientCheck;
import io.zhat.input.JavaModels;
import io.zhat.input.LoadedModel;
import io.zhat.input.StanFiles;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.Inputs;
import io.zhat.spark.RunFailure;
import io.zhat.stan.StanModel;
import io.zhat.stan.source.Sources;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The model and its data. */
final class ModelOptions {
    @Parameters(
            index = "0",
            paramLabel = "MODEL",
            description = "A .stan file, or class:com.example.MyModel for a Java model.")
    String name = "";

    @Option(
            names = "--data",
            order = 1,
            paramLabel = "FILE",
            description =
                    "JSON, R dump, CSV, TSV or Parquet. Repeatable. N=42 gives one value, and X=table.csv:a,b a matrix.")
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

    /** Returns these options for another model. */
    ModelOptions named(String other) {
        ModelOptions copy = new ModelOptions();
        copy.name = other;
        copy.data = data;
        copy.includeFolders = includeFolders;
        copy.jars = jars;
        return copy;
    }

    boolean isJava() {
        return name.startsWith(JavaModels.PREFIX);
    }

    Sources sources(Inputs inputs) {
        return StanFiles.sources(name, includeFolders, inputs);
    }

    /** Reads and compiles the model. {@code seed} is for random numbers in transformed data. */
    LoadedModel load(Inputs inputs, long seed) {

        if (!isJava()) {
            Sources sources = sources(inputs);
            StanModel model = StanModel.of(sources, StanFiles.data(data, inputs), seed);
            return new LoadedModel(model, model.warnings(), List.of(), !StanFiles.mayPrint(sources));
        }
        if (!data.isEmpty()) {
            throw new BadInputException("--data is for Stan models; a Java model holds its own data");
        }
        List<String> all = new ArrayList<>(jars);
        all.addAll(JavaModels.submittedJars());
        all.addAll(inputs.stored(".jar"));
        List<Path> local = JavaModels.fetch(all.stream().distinct().toList(), inputs);
        Model model = JavaModels.load(name.substring(JavaModels.PREFIX.length()), local);
        try {
            GradientCheck.verify(model, seed);
        } catch (RuntimeException e) {
            throw RunFailure.in("the check of the model's gradient", e);
        } catch (LinkageError e) {
            throw new BadInputException(name + " needs a class that --jars lacks: " + e, e);
        }
        return new LoadedModel(model, List.of(), local, false);
    }
}
