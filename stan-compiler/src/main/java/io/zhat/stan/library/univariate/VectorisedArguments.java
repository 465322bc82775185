package io.zhat.stan.library.univariate;

import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The arguments of a vectorised call. A scalar among them stands in every row. */
final class VectorisedArguments {
    private final List<Argument> arguments;
    private final List<Value> values;
    private final int count;
    private final boolean scalar;

    /** Rejects containers whose sizes differ. */
    VectorisedArguments(List<Argument> arguments, List<Value> values) {
        this.arguments = arguments;
        this.values = values;
        int first = -1;
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i).rank() == 0) {
                continue;
            }
            first = first < 0 ? i : first;
            if (values.get(i).size() != values.get(first).size()) {
                throw new Rejection(arguments.get(first).name() + " has "
                        + values.get(first).size() + " elements and "
                        + arguments.get(i).name() + " has " + values.get(i).size() + ", but they must have one size");
            }
        }
        scalar = first < 0;
        count = scalar ? 1 : values.get(first).size();
    }

    int count() {
        return count;
    }

    boolean isScalar() {
        return scalar;
    }

    /** Checks each argument from the given position on against its domain. */
    void checkFrom(int position) {
        for (int i = position; i < values.size(); i++) {
            arguments.get(i).check(values.get(i));
        }
    }

    /** Returns the named arguments only. If they are all scalars, they make a single row. */
    VectorisedArguments only(List<String> names) {
        List<Argument> keptArguments = new ArrayList<>();
        List<Value> keptValues = new ArrayList<>();
        for (String name : names) {
            int position = 0;
            while (!arguments.get(position).name().equals(name)) {
                position++;
            }
            keptArguments.add(arguments.get(position));
            keptValues.add(values.get(position));
        }
        return new VectorisedArguments(keptArguments, keptValues);
    }

    Real[] row(int index) {
        Real[] row = new Real[values.size()];
        for (int i = 0; i < row.length; i++) {
            row[i] = values.get(i).get(index);
        }
        return row;
    }

    Real sum(IntFunction<Real> ofRow) {
        Real sum = Real.ZERO;
        for (int i = 0; i < count; i++) {
            sum = add(sum, ofRow.apply(i));
        }
        return sum;
    }

    /** Adds without leaving a node for a constant 0. */
    static Real add(Real a, Real b) {
        return a.is(0) ? b : b.is(0) ? a : a.plus(b);
    }
}
