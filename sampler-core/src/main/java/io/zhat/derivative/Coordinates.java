package io.zhat.derivative;

import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Speaks of unconstrained coordinates in the user's terms. */
public final class Coordinates {
    private static final int SHOWN = 8;

    private Coordinates() {}

    /** Returns the names of the parameters' elements, in the order of {@link #parametersOf}. */
    public static List<String> parameterNames(Model model) {
        return model.variables().stream()
                .filter(variable -> variable.role() == Variable.Role.PARAMETER)
                .flatMap(variable -> IntStream.range(0, variable.size()).mapToObj(variable::elementName))
                .toList();
    }

    /** Returns, for one thread, the map from a point to the parameters' elements on their declared scale. */
    public static BiConsumer<double[], double[]> parametersOf(Model model) {
        List<Variable> variables = model.variables();
        Constrainer constrainer = model.newConstrainer();
        double[] values = new double[Variable.sizeOf(variables)];
        RandomStream unused = RandomStream.of(0, "parameters", 0);
        return (point, parameters) -> {
            constrainer.constrain(point, unused, values);
            int from = 0;
            int to = 0;
            for (Variable variable : variables) {
                if (variable.role() == Variable.Role.PARAMETER) {
                    System.arraycopy(values, from, parameters, to, variable.size());
                    to += variable.size();
                }
                from += variable.size();
            }
        };
    }

    /** Returns the name of the element that coordinate {@code i} moves most. */
    public static String name(Model model, int i) {
        List<String> names = parameterNames(model);
        double[] slopes = Differences.slopes(parametersOf(model), names.size(), new double[model.dimension()], i, 0.01);
        return IntStream.range(0, slopes.length)
                .filter(k -> Math.abs(slopes[k]) > 0)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(slopes[k])))
                .map(names::get)
                .orElse("coordinate " + (i + 1));
    }

    /** Returns text such as {@code mu = 0.5, sigma = 2}, for the first few parameters. */
    public static String describe(Model model, double[] point) {
        List<String> names = parameterNames(model);
        double[] values = new double[names.size()];
        parametersOf(model).accept(point, values);
        return IntStream.range(0, Math.min(SHOWN, values.length))
                .mapToObj(k -> String.format(Locale.ROOT, "%s = %.6g", names.get(k), values[k]))
                .collect(Collectors.joining(", ", "", values.length > SHOWN ? ", ..." : ""));
    }
}
