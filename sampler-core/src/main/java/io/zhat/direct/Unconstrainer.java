package io.zhat.direct;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns rows of values, among which are a model's parameters, into its unconstrained points. For one thread. */
public final class Unconstrainer {
    private final Model model;
    private final Map<String, double[]> byName = new LinkedHashMap<>();
    private final double[][] parameters;
    private final int[] offsets;
    private final double[] point;

    /**
     * Reads rows that hold {@code stored}, one after another.
     *
     * @throws BadInputException if they lack a parameter of the model, or hold it in another shape
     */
    public Unconstrainer(Model model, List<Variable> stored) {
        this.model = model;
        List<Variable> wanted = parameters(model);
        offsets =
                wanted.stream().mapToInt(parameter -> offset(parameter, stored)).toArray();
        wanted.forEach(parameter -> byName.put(parameter.name(), new double[parameter.size()]));
        parameters = byName.values().toArray(double[][]::new);
        point = new double[model.dimension()];
    }

    /** Throws what the constructor would. */
    public static void requireParameters(Model model, List<Variable> stored) {
        parameters(model).forEach(parameter -> offset(parameter, stored));
    }

    /** Reads rows of the parameters alone. */
    static Unconstrainer ofParameters(Model model) {
        return new Unconstrainer(model, parameters(model));
    }

    /** Returns the point, in an array that the next call overwrites. */
    public double[] apply(double[] row) {
        for (int i = 0; i < offsets.length; i++) {
            System.arraycopy(row, offsets[i], parameters[i], 0, parameters[i].length);
        }
        model.unconstrain(byName, point);
        return point;
    }

    private static List<Variable> parameters(Model model) {
        return Variable.parametersOf(model.variables());
    }

    private static int offset(Variable parameter, List<Variable> stored) {
        int offset = 0;
        for (Variable variable : stored) {
            if (variable.name().equals(parameter.name())) {
                if (!variable.shape().equals(parameter.shape())) {
                    throw new BadInputException(
                            "the parameter " + parameter.name() + " has the sizes " + parameter.shape()
                                    + " with this model and data, but " + variable.shape() + " in the draws");
                }
                return offset;
            }
            offset += variable.size();
        }
        if (parameter.size() == 0) {
            return 0; // a CSV file has no column for it
        }
        throw new BadInputException(
                "the draws lack the parameter " + parameter.name() + ": they are of another model, or did not keep it");
    }
}
