package io.zhat.model;

import io.zhat.Internal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * A scalar or a rectangular container that each draw reports.
 *
 * @param name the name that the model gave it; a field of a tuple or a part of a complex number is named like {@code t.2}
 *     or {@code z.real}, and within a container like {@code t[].2} or {@code z[,].real}
 * @param shape its sizes, outermost first; empty for a scalar
 * @param role where its value comes from
 * @param integer whether its values are whole numbers
 */
public record Variable(String name, List<Integer> shape, Role role, boolean integer) implements Serializable {
    /** Where a variable's value comes from. */
    public enum Role {
        /** Sampled. */
        PARAMETER,
        /** A function of the parameters. */
        TRANSFORMED,
        /** Computed for each draw, perhaps at random, with no effect on the density. */
        GENERATED
    }

    /** Copies the shape. */
    public Variable {
        shape = List.copyOf(shape);
    }

    /** Returns a real parameter of the given sizes. */
    public static Variable parameter(String name, int... shape) {
        return new Variable(name, Arrays.stream(shape).boxed().toList(), Role.PARAMETER, false);
    }

    /** Returns the number of elements. */
    public int size() {
        int size = 1;
        for (int extent : shape) {
            size = Math.multiplyExact(size, extent);
        }
        return size;
    }

    /** Returns the number of elements of all the variables. */
    @Internal
    public static int sizeOf(Collection<Variable> variables) {
        return variables.stream().mapToInt(Variable::size).sum();
    }

    /** Returns those of the variables that are sampled. */
    @Internal
    public static List<Variable> parametersOf(Collection<Variable> variables) {
        return variables.stream()
                .filter(variable -> variable.role == Role.PARAMETER)
                .toList();
    }

    /** Returns a name such as {@code beta[1,2]} for an element, counted from 0 with the last index fastest. */
    public String elementName(int element) {
        if (shape.isEmpty()) {
            return name;
        }
        String[] indexes = new String[shape.size()];
        int rest = element;
        for (int axis = indexes.length - 1; axis >= 0; axis--) {
            indexes[axis] = Integer.toString(rest % shape.get(axis) + 1);
            rest /= shape.get(axis);
        }
        return PartNames.indexed(name, Arrays.asList(indexes));
    }
}
