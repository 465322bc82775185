package io.zhat.stan.eval;

import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Values that a trace hands to code which runs later: their constants stay here, and the rest become inputs. */
final class Capture {
    private final List<Value> templates = new ArrayList<>();
    private final List<int[]> holes = new ArrayList<>();
    private final Real[] inputs;

    Capture(List<Value> values) {
        List<Real> unknown = new ArrayList<>();
        for (Value value : values) {
            int[] positions = IntStream.range(0, value.size())
                    .filter(i -> !value.get(i).isConstant())
                    .toArray();
            Arrays.stream(positions).mapToObj(value::get).forEach(unknown::add);
            holes.add(positions);
            templates.add(value.map(element -> element.isConstant() ? element : Real.NAN));
        }
        inputs = unknown.toArray(Real[]::new);
    }

    Real[] inputs() {
        return inputs;
    }

    /** Returns the values with {@code given} in place of {@link #inputs}. Those that are all constants are shared. */
    List<Value> restore(Real[] given) {
        List<Value> values = new ArrayList<>(templates.size());
        int next = 0;
        for (int i = 0; i < templates.size(); i++) {
            Value template = templates.get(i);
            int[] positions = holes.get(i);
            if (positions.length == 0) {
                values.add(template);
            } else if (template.isScalar()) {
                values.add(Value.of(given[next++]));
            } else {
                Value value = template.copy();
                for (int position : positions) {
                    value.set(position, given[next++]);
                }
                values.add(value);
            }
        }
        return values;
    }
}
