package io.zhat.spec;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.PartNames;
import io.zhat.model.Spelling;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Where a chain or a search starts.
 *
 * @param source what messages call these values, such as their file
 * @param values of some or all parameters, with the last index fastest
 */
public record StartingValues(String source, Map<String, List<Double>> values) {
    /** Where every unconstrained coordinate is 0, as with CmdStan's {@code init=0}. */
    public static final StartingValues ORIGIN = new StartingValues("0", Map.of());

    public static StartingValues of(String source, Map<String, double[]> values) {
        Map<String, List<Double>> boxed = new TreeMap<>();
        values.forEach((name, elements) ->
                boxed.put(name, Arrays.stream(elements).boxed().toList()));
        return new StartingValues(source, boxed);
    }

    /** Takes one as it is, or from JSON, which has null for a number that is not finite. */
    static StartingValues parse(Object given) {
        if (!(given instanceof Map<?, ?> json)) {
            return (StartingValues) given;
        }
        Map<String, List<Double>> values = new TreeMap<>();
        ((Map<?, ?>) Objects.requireNonNull(json.get("values")))
                .forEach((name, elements) -> values.put(
                        (String) name,
                        ((List<?>) elements)
                                .stream()
                                        .map(element ->
                                                element instanceof Number number ? number.doubleValue() : Double.NaN)
                                        .toList()));
        return new StartingValues(String.valueOf(json.get("source")), values);
    }

    /** Returns each start of a run as {@link Model#unconstrain} takes it, and refuses any that the model cannot take. */
    public static List<Map<String, double[]>> of(Specification run, Model model) {
        return run.get(Settings.INIT).stream()
                .map(start -> start.equals(ORIGIN) ? origin(model) : start.parameters(model))
                .toList();
    }

    /** Leaves out all but parameters, since CmdStan's files may also hold what is computed from them. */
    private Map<String, double[]> parameters(Model model) {
        List<String> parameters = Variable.parametersOf(model.variables()).stream()
                .map(Variable::name)
                .toList();
        Map<String, double[]> found = new HashMap<>();
        values.forEach((name, elements) -> found.put(
                name, elements.stream().mapToDouble(Double::doubleValue).toArray()));
        found.keySet()
                .removeIf(name -> parameters.stream().noneMatch(parameter -> PartNames.isWithin(parameter, name)));
        if (found.isEmpty() && !parameters.isEmpty()) {
            String suggestion = values.keySet().stream()
                    .map(name -> Spelling.suggest(name, parameters))
                    .filter(words -> !words.isEmpty())
                    .findFirst()
                    .orElse("");
            throw new BadInputException(
                    source + " starts none of the parameters " + String.join(", ", parameters) + suggestion);
        }
        try {
            model.unconstrain(found, new double[model.dimension()]);
        } catch (BadInputException e) {
            throw new BadInputException("cannot start from " + source + ": " + e.getMessage(), e);
        }
        return found;
    }

    private static Map<String, double[]> origin(Model model) {
        double[] draw = new double[Variable.sizeOf(model.variables())];
        model.newConstrainer().constrain(new double[model.dimension()], RandomStream.of(0, "origin", 0), draw);
        Map<String, double[]> values = new HashMap<>();
        int offset = 0;
        for (Variable variable : model.variables()) {
            if (variable.role() == Variable.Role.PARAMETER) {
                values.put(variable.name(), Arrays.copyOfRange(draw, offset, offset + variable.size()));
            }
            offset += variable.size();
        }
        return values;
    }
}
