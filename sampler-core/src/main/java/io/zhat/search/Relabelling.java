package io.zhat.search;

import io.zhat.derivative.Coordinates;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A way to permute K labels, such as the components of a mixture: one axis of each of some parameters.
 *
 * @param labels their number K
 * @param axes by the parameter's name; each has the size K
 */
record Relabelling(int labels, Map<String, Integer> axes) implements Serializable {
    /** Returns the point at which label k has the values that label {@code from[k]} had; absent if that breaks a constraint. */
    Optional<double[]> apply(Model model, double[] point, int[] from) {
        List<Variable> parameters = parameters(model);
        double[] values = new double[Variable.sizeOf(parameters)];
        Coordinates.parametersOf(model).accept(point, values);
        Map<String, double[]> permuted = new HashMap<>();
        int offset = 0;
        for (Variable parameter : parameters) {
            Integer axis = axes.get(parameter.name());
            if (axis != null) {
                int stride = parameter.shape().stream().skip(axis + 1L).reduce(1, (a, b) -> a * b);
                double[] own = new double[parameter.size()];
                for (int i = 0; i < own.length; i++) {
                    int label = i / stride % labels;
                    own[i] = values[offset + i + (from[label] - label) * stride];
                }
                permuted.put(parameter.name(), own);
            }
            offset += parameter.size();
        }
        double[] image = point.clone();
        try {
            model.unconstrain(permuted, image);
        } catch (BadInputException broken) {
            return Optional.empty();
        }
        return Optional.of(image);
    }

    /** Returns whether so many tracks of K coordinates are all that this moves. */
    boolean isPlain(Model model, int tracks) {
        return tracks * labels
                == Variable.sizeOf(parameters(model).stream()
                        .filter(parameter -> axes.containsKey(parameter.name()))
                        .toList());
    }

    static List<Variable> parameters(Model model) {
        return model.variables().stream()
                .filter(variable -> variable.role() == Variable.Role.PARAMETER)
                .toList();
    }

    void write(StateWriter out) {
        out.writeInt(labels);
        out.writeList(List.copyOf(new TreeMap<>(axes).entrySet()), entry -> {
            out.writeText(entry.getKey());
            out.writeInt(entry.getValue());
        });
    }

    static Relabelling read(StateReader in) {
        return new Relabelling(
                in.readInt(),
                in.readList(() -> Map.entry(in.readText(), in.readInt())).stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }
}
