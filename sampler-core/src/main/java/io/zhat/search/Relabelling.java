package io.zhat.search;

import io.zhat.derivative.Coordinates;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;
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
 * @param axes by the parameter's name; each has the size K, or is {@link #WEIGHT}
 */
public record Relabelling(int labels, Map<String, Integer> axes) implements Serializable {
    /** Permutes nothing. */
    static final Relabelling NONE = new Relabelling(1, Map.of());

    /** In place of an axis: the parameter is the weight of the first of two labels, and becomes 1 less itself. */
    static final int WEIGHT = -1;

    /** Returns the point at which label k has the values that label {@code from[k]} had; absent if that breaks a constraint. */
    Optional<double[]> apply(Model model, double[] point, int[] from) {
        List<Variable> parameters = parameters(model);
        double[] values = new double[Variable.sizeOf(parameters)];
        Coordinates.parametersOf(model).accept(point, values);
        Map<String, double[]> permuted = new HashMap<>();
        int offset = 0;
        for (Variable parameter : parameters) {
            Integer axis = axes.get(parameter.name());
            if (axis != null && axis == WEIGHT) {
                permuted.put(parameter.name(), new double[] {from[0] == 0 ? values[offset] : 1 - values[offset]});
            } else if (axis != null) {
                int stride = stride(parameter, axis);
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

    /** Sorts each parameter's values along its axis. What is left is the same for all labellings of a point. */
    public void sort(List<Variable> parameters, double[] values) {
        int offset = 0;
        for (Variable parameter : parameters) {
            Integer axis = axes.get(parameter.name());
            if (axis != null && axis == WEIGHT) {
                values[offset] = Math.min(values[offset], 1 - values[offset]);
            } else if (axis != null) {
                int stride = stride(parameter, axis);
                for (int i = 0, size = parameter.size(); i < size; i++) {
                    if (i / stride % labels == 0) {
                        sort(values, offset + i, stride);
                    }
                }
            }
            offset += parameter.size();
        }
    }

    private void sort(double[] values, int first, int stride) {
        double[] own = new double[labels];
        Arrays.setAll(own, k -> values[first + k * stride]);
        Arrays.sort(own);
        for (int k = 0; k < labels; k++) {
            values[first + k * stride] = own[k];
        }
    }

    private static int stride(Variable parameter, int axis) {
        return parameter.shape().stream().skip(axis + 1L).reduce(1, (a, b) -> a * b);
    }

    /** Returns the names of the parameters that are permuted. */
    public List<String> names() {
        return axes.keySet().stream().sorted().toList();
    }

    Relabelling withWeight(String parameter) {
        Map<String, Integer> more = new HashMap<>(axes);
        more.put(parameter, WEIGHT);
        return new Relabelling(labels, more);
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
