package io.zhat.draws;

import io.zhat.model.BadInputException;
import io.zhat.model.PartNames;
import io.zhat.model.Variable;
import java.io.Serializable;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/**
 * What a row holds after its chain and its number: the sampler's own values, then the elements of the model's
 * variables, each with its last index fastest. A <em>column</em> is a position in that row, counted from 0.
 *
 * @param sampler names such as {@code lp__} and {@code log_weight}
 */
public record DrawsLayout(List<String> sampler, List<Variable> variables) implements Serializable {
    public static final String LOG_DENSITY = "lp__";

    /** The name of the sampler's column where draws are weighted. */
    public static final String LOG_WEIGHT = "log_weight";

    public DrawsLayout {
        sampler = List.copyOf(sampler);
        variables = List.copyOf(variables);
    }

    /** Returns the number of columns. */
    public int width() {
        return sampler.size() + Variable.sizeOf(variables);
    }

    /** Returns the column of one of the sampler's values, or the first column of a variable. */
    public OptionalInt find(String name) {
        if (sampler.contains(name)) {
            return OptionalInt.of(sampler.indexOf(name));
        }
        int column = sampler.size();
        for (Variable variable : variables) {
            if (variable.name().equals(name)) {
                return OptionalInt.of(column);
            }
            column += variable.size();
        }
        return OptionalInt.empty();
    }

    /** Returns the column of an element such as {@code beta[2]}, or of one of the sampler's values. */
    public int columnOf(String element) {
        int first = sampler.size();
        for (Variable variable : variables) {
            for (int i = 0, size = element.startsWith(PartNames.whole(variable.name())) ? variable.size() : 0;
                    i < size;
                    i++) {
                if (variable.elementName(i).equals(element)) {
                    return first + i;
                }
            }
            first += variable.size();
        }
        if (sampler.contains(element)) {
            return sampler.indexOf(element);
        }
        String known = variables.stream()
                .filter(variable -> variable.size() > 0)
                .map(variable -> variable.elementName(0)
                        + (variable.size() > 1 ? " to " + variable.elementName(variable.size() - 1) : ""))
                .collect(Collectors.joining(", "));
        throw new BadInputException("the draws have no \"" + element + "\"; they have " + known);
    }

    /** Returns a name such as {@code lp__} or {@code beta[1,2]}. */
    public String columnName(int column) {
        if (column < sampler.size()) {
            return sampler.get(column);
        }
        int element = column - sampler.size();
        for (Variable variable : variables) {
            if (element < variable.size()) {
                return variable.elementName(element);
            }
            element -= variable.size();
        }
        throw new IndexOutOfBoundsException(column);
    }
}
