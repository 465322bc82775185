package io.zhat.stan.library.scalar;

import io.zhat.random.RandomStream;
import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.Overload;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.ReverseSweep;
import io.zhat.stan.library.Library;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** A call of a built-in function on scalars, to be run in each of the ways that the compiler runs one. */
public record ScalarCall(String name, List<Type> types, List<Double> arguments) {
    /** For a function that asks nothing of the evaluator. */
    public static final Call.Context NO_CONTEXT = new RandomOnly(RandomStream.of(1, "test", 0));

    /** The ways to get derivatives. */
    public enum Mode {
        TAPE,
        COMPILED
    }

    /** A value, and its derivatives by the real arguments. */
    public record Result(double value, List<Double> slopes) {}

    /** Reads arguments with spaces between them. One that is all digits is an integer. */
    public static ScalarCall of(String name, String arguments) {
        List<String> words = Arrays.stream(arguments.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .toList();
        return new ScalarCall(
                name,
                words.stream()
                        .map(word -> word.matches("-?\\d+") ? Type.INT : Type.REAL)
                        .toList(),
                words.stream().map(Double::valueOf).toList());
    }

    /** Calls a function that is found by the types, with values of any shape. */
    public static Value apply(String name, List<Type> types, List<Value> values, UniformRandomProvider random) {
        Overload overload = Library.table().resolve(name, types).orElseThrow().overload();
        return overload.body().apply(new Call(values, types, new RandomOnly(random)));
    }

    public static Value apply(String name, List<Type> types, List<Value> values) {
        return apply(name, types, values, RandomStream.of(1, "test", 0));
    }

    /** Returns the value when all arguments are constants. */
    public double value() {
        return on(Real.constants(reals())).value();
    }

    /** Returns the value and derivatives when the real arguments are parameters. */
    public Result run(Mode mode) {
        double[] point = reals();
        double[] slopes = new double[point.length];
        double value;
        if (mode == Mode.TAPE) {
            Graph tape = Graph.tape();
            Real result = on(tape.inputs(point));
            value = result.value();
            slopes = Arrays.copyOf(ReverseSweep.adjoints(tape, new Real[] {result}, new double[] {1}), point.length);
        } else {
            Graph trace = Graph.trace();
            value = TraceCompiler.density(trace, on(trace.inputs(point.length)))
                    .newDensity()
                    .logDensity(point, slopes);
        }
        return new Result(value, Arrays.stream(slopes).boxed().toList());
    }

    public double[] reals() {
        return IntStream.range(0, types.size())
                .filter(i -> types.get(i).equals(Type.REAL))
                .mapToDouble(arguments::get)
                .toArray();
    }

    /** Returns the result with other numbers in place of the real arguments. */
    public Real on(Real[] reals) {
        Iterator<Real> next = List.of(reals).iterator();
        List<Value> values = IntStream.range(0, types.size())
                .mapToObj(i -> types.get(i).equals(Type.REAL) ? Value.of(next.next()) : Value.of(arguments.get(i)))
                .toList();
        return apply(name, types, values).real();
    }

    /** Returns a derivative by central differences of the fourth order. */
    public double difference(int real, double step) {
        DoubleUnaryOperator moved = by -> {
            double[] point = reals();
            point[real] += by * step;
            return on(Real.constants(point)).value();
        };
        return (8 * (moved.applyAsDouble(1) - moved.applyAsDouble(-1))
                        - (moved.applyAsDouble(2) - moved.applyAsDouble(-2)))
                / (12 * step);
    }

    @Override
    public String toString() {
        return name + arguments;
    }

    private record RandomOnly(UniformRandomProvider random) implements Call.Context {
        @Override
        public Value callBack(int function, List<Value> arguments) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Operator compile(int inputs, int outputs, UnaryOperator<Real[]> formula) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void addJacobian(Real logJacobian) {
            throw new UnsupportedOperationException();
        }
    }
}
