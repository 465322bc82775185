package io.zhat.cli;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Spelling;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.run.Inputs;
import io.zhat.stan.data.DataLoader;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Reads what {@code --init} names. */
final class StartingValues {
    private StartingValues() {}

    /** Returns the values of each file, and refuses any that the model cannot take. */
    static List<Map<String, double[]>> read(List<String> inits, Model model, Inputs inputs) {
        return inits.stream()
                .map(init -> init.equals("0") ? origin(model) : readFile(init, model, inputs))
                .toList();
    }

    private static Map<String, double[]> readFile(String file, Model model, Inputs inputs) {
        Map<String, double[]> values = new HashMap<>(DataLoader.initialValues(file, inputs.read(file)));
        List<String> parameters = model.variables().stream()
                .filter(variable -> variable.role() == Variable.Role.PARAMETER)
                .map(Variable::name)
                .toList();
        // CmdStan's files may also hold transformed parameters and generated quantities.
        List<String> known = model.variables().stream().map(Variable::name).toList();
        for (String name : new TreeSet<>(values.keySet())) {
            String suggestion = known.contains(name) ? "" : Spelling.suggest(name, parameters);
            if (!suggestion.isEmpty() && Collections.disjoint(values.keySet(), parameters)) {
                throw new BadInputException("--init " + file + ": the model has no parameter " + name + suggestion);
            }
        }
        values.keySet().retainAll(parameters);
        if (values.isEmpty() && !parameters.isEmpty()) {
            throw new BadInputException(
                    "--init " + file + " gives none of the parameters " + String.join(", ", parameters));
        }
        try {
            model.unconstrain(values, new double[model.dimension()]);
        } catch (BadInputException e) {
            throw new BadInputException("--init " + file + ": " + e.getMessage(), e);
        }
        return values;
    }

    /** Returns the parameters where every unconstrained coordinate is 0, as CmdStan's {@code init=0} does. */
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
