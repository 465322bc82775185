package io.zhat.stan.eval;

import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Values that a trace hands to code which runs later: their constants stay in templates, and the rest become inputs. */
final class Capture {
    /** A value with holes for inputs. Code that was made for one template serves all that equal it. */
    static final class Template {
        private final Value constants;
        private final int[] holes;

        private Template(Value constants, int[] holes) {
            this.constants = constants;
            this.holes = holes;
        }

        private Value filled(Real[] inputs, int from) {
            if (holes.length == 0) {
                return constants;
            }
            if (constants.isScalar()) {
                return Value.of(inputs[from]);
            }
            Value value = constants.copy();
            for (int i = 0; i < holes.length; i++) {
                value.set(holes[i], inputs[from + i]);
            }
            return value;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Template template
                    && constants.hasShapeOf(template.constants)
                    && Arrays.equals(holes, template.holes)
                    && Arrays.equals(constants.toDoubles(), template.constants.toDoubles());
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(constants.toDoubles());
        }
    }

    private final List<Template> templates = new ArrayList<>();
    private final List<Real> inputs = new ArrayList<>();

    Capture() {}

    Capture(List<Value> values) {
        values.forEach(value -> add(value, false));
    }

    /** Adds a value. With {@code lift}, its finite constants are inputs too, so that other values have its template. */
    void add(Value value, boolean lift) {
        int[] holes = IntStream.range(0, value.size())
                .filter(i -> isInput(value.get(i), lift))
                .toArray();
        Arrays.stream(holes).mapToObj(value::get).forEach(inputs::add);
        templates.add(new Template(value.map(element -> isInput(element, lift) ? Real.NAN : element), holes));
    }

    Real[] inputs() {
        return inputs.toArray(Real[]::new);
    }

    /** Returns all that later code needs. Unlike the capture, it does not keep the trace in memory. */
    List<Template> templates() {
        return List.copyOf(templates);
    }

    /** Returns the values with {@code given} in place of {@link #inputs}. Those that are all constants are shared. */
    static List<Value> restore(List<Template> templates, Real[] given) {
        List<Value> values = new ArrayList<>(templates.size());
        int next = 0;
        for (Template template : templates) {
            values.add(template.filled(given, next));
            next += template.holes.length;
        }
        return values;
    }

    private static boolean isInput(Real element, boolean lift) {
        return !element.isConstant() || (lift && Double.isFinite(element.value()));
    }
}
