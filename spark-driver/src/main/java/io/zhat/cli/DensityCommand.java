package io.zhat.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.input.Inputs;
import io.zhat.input.LoadedModel;
import io.zhat.input.Points;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.store.Json;
import io.zhat.task.RunFailure;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "density",
        description = "Print the log density and its gradient at given points. Needs no Spark.",
        footer = "  zhat density model.stan --data data.json --at points.json")
final class DensityCommand extends ZhatCommand {
    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Option(
            names = "--at",
            order = 2,
            required = true,
            paramLabel = "FILE",
            description = "JSON such as {\"points\": [{\"unconstrained\": [0.1, 0.2]}]}.")
    String at = "";

    @Option(
            names = "--time",
            order = 3,
            description = "Also time a gradient, on one thread, after the JIT has settled.")
    boolean time;

    @Option(
            names = "--seed",
            order = 4,
            paramLabel = "N",
            description = "The seed for random numbers in transformed data [0].")
    long seed;

    /** The gradient is null for a model without one, and {@code problem} says why a value is not finite. */
    record Evaluation(
            double logDensity,
            @Nullable List<Double> gradient,
            @Nullable String problem) {}

    @Mixin
    ConfOption conf = new ConfOption();

    @Override
    int execute() {
        Inputs inputs = Inputs.of(conf.locations());
        byte[] pointsFile = inputs.read(at);
        LoadedModel loaded = modelOptions.load(inputs, seed);
        loaded.warnings().forEach(warning -> terminal().warn(warning.message()));
        Model model = loaded.model();
        List<double[]> points = Points.read(at, pointsFile, model.dimension());
        if (time && (points.isEmpty() || !model.hasGradient())) {
            throw new BadInputException("--time needs a point, and a model that has a gradient");
        }
        Density density = model.newDensity();
        List<Evaluation> evaluations =
                points.stream().map(point -> evaluate(model, density, point)).toList();
        ObjectNode result = Json.object().put("dimension", model.dimension()).putPOJO("points", evaluations);
        if (time) {
            result.put("nanos_per_gradient", new GradientTimer(density, points).nanosPerGradient());
        }
        print(result, out -> {
            evaluations.forEach(evaluation -> show(evaluation, out));
            if (time) {
                out.printf(Locale.ROOT, "%.0f ns per gradient%n", Json.number(result, "nanos_per_gradient"));
            }
        });
        return ExitStatus.DONE;
    }

    private static Evaluation evaluate(Model model, Density density, double[] point) {
        try {
            double[] gradient = new double[point.length];
            double value = model.hasGradient() ? density.logDensity(point, gradient) : density.logDensity(point);
            if (!Double.isFinite(value)) {
                Arrays.fill(gradient, Double.NaN);
            }
            boolean finite = Double.isFinite(value) && Arrays.stream(gradient).allMatch(Double::isFinite);
            return new Evaluation(
                    value,
                    model.hasGradient() ? Arrays.stream(gradient).boxed().toList() : null,
                    finite ? null : model.explain(point).orElse("the log density or its gradient is not finite"));
        } catch (RuntimeException e) {
            throw RunFailure.in("the model's density", e);
        }
    }

    private static void show(Evaluation evaluation, PrintStream out) {
        out.println("log density  " + evaluation.logDensity());
        if (evaluation.problem() != null) {
            out.println(evaluation.problem());
        } else if (evaluation.gradient() != null) {
            out.println("gradient     " + evaluation.gradient());
        }
    }
}
