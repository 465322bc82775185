package io.zhat.draws;

import io.zhat.model.BadInputException;
import io.zhat.model.PartNames;
import io.zhat.model.Spelling;
import io.zhat.model.Variable;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;

/** The variables whose draws are stored, and the rest. */
public record Kept(List<Variable> all, List<Variable> stored) implements Serializable {
    /** Stores the named variables in the model's order; if none is named, all of them. */
    public static Kept of(List<Variable> all, Collection<String> names) {
        return names.isEmpty() ? new Kept(List.copyOf(all), List.copyOf(all)) : only(all, names);
    }

    /** Stores the named variables alone, and refuses a name that the model does not have. */
    public static Kept only(List<Variable> all, Collection<String> names) {
        List<String> known = all.stream().map(Variable::name).toList();
        for (String name : names) {
            if (known.stream().noneMatch(variable -> PartNames.isWithin(variable, name))) {
                String hint =
                        name.contains("[") ? "; name whole variables, without indexes" : Spelling.suggest(name, known);
                throw new BadInputException("cannot keep " + name
                        + (hint.isEmpty() ? ": the model has " + String.join(", ", known) : hint));
            }
        }
        return new Kept(
                List.copyOf(all),
                all.stream().filter(variable -> isNamed(variable, names)).toList());
    }

    /** Returns whether one of the names is that of the variable, or of a tuple or complex variable that holds it. */
    public static boolean isNamed(Variable variable, Collection<String> names) {
        return names.stream().anyMatch(name -> PartNames.isWithin(variable.name(), name));
    }

    public List<Variable> rest() {
        return all.stream().filter(variable -> !stored.contains(variable)).toList();
    }

    /** Returns the number of values in a whole draw. */
    public int width() {
        return Variable.sizeOf(all);
    }

    /** Returns, for one thread, what takes the values of {@code some} variables out of a whole draw. */
    public UnaryOperator<double[]> picker(List<Variable> some) {
        if (some.size() == all.size()) {
            return UnaryOperator.identity();
        }
        int[] starts = some.stream()
                .mapToInt(variable -> Variable.sizeOf(all.subList(0, all.indexOf(variable))))
                .toArray();
        int[] sizes = some.stream().mapToInt(Variable::size).toArray();
        double[] picked = new double[Variable.sizeOf(some)];
        return values -> {
            for (int i = 0, to = 0; i < starts.length; to += sizes[i++]) {
                System.arraycopy(values, starts[i], picked, to, sizes[i]);
            }
            return picked;
        };
    }
}
