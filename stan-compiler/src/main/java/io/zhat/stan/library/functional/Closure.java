package io.zhat.stan.library.functional;

import io.zhat.stan.function.Call;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.solver.FormulaCompiler;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A user's function with its last arguments given. Integers and large data are compiled in, and all other numbers are
 * parameters, so that calls for many subjects share one compiled function.
 */
final class Closure {
    private static final int LARGE = 64;

    /** A formula that equals another if the key does, which lets the evaluator compile it once. */
    private record Shared(List<Object> key, UnaryOperator<Real[]> formula) implements UnaryOperator<Real[]> {
        @Override
        public Real[] apply(Real[] inputs) {
            return formula.apply(inputs);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Shared shared && key.equals(shared.key);
        }

        @Override
        public int hashCode() {
            return key.hashCode();
        }
    }

    private final Call.Context context;
    private final Function<List<Value>, Value> function;

    /** Makes each given argument from the parameters. */
    private final List<UnaryOperator<Value>> given = new ArrayList<>();

    /** The sizes and constants that the compiled function depends on. */
    private final List<Object> compiledIn = new ArrayList<>();

    private final Value parameters;

    /** Binds the first function of a call to its arguments from {@code from} to before {@code to}. */
    Closure(Call call, int from, int to) {
        this(
                call.context(),
                arguments -> call.context().callBack(0, arguments),
                call.arguments().subList(from, to),
                call.types().subList(from, to));
    }

    Closure(Call.Context context, Function<List<Value>, Value> function, List<Value> values, List<Type> types) {
        this.context = context;
        this.function = function;
        List<Value> passed = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            Value value = values.get(i);
            List<UnaryOperator<Value>> leaves = new ArrayList<>();
            for (Type type : types.get(i).leaves()) {
                leaves.add(take(value.leaves().get(leaves.size()), type, passed));
            }
            Value outline = value.hasParts() ? value.like(element -> Real.NAN) : null;
            given.add(
                    outline == null
                            ? leaves.get(0)
                            : all -> outline.like(MatrixValues.concatenate(
                                    leaves.stream().map(leaf -> leaf.apply(all)).toArray(Value[]::new))::get));
        }
        parameters = MatrixValues.concatenate(passed.toArray(Value[]::new));
    }

    /** Compiles a value without parts in, or adds it to those that are passed. Returns how to get it back. */
    private UnaryOperator<Value> take(Value value, Type type, List<Value> passed) {
        int[] shape = value.shape();
        compiledIn.add(Arrays.toString(shape));
        if (value.isConstant() && (type.base() == Type.Base.INT || value.size() > LARGE)) {
            Value snapshot = value.copy();
            compiledIn.add(DoubleBuffer.wrap(value.toDoubles()));
            return all -> snapshot;
        }
        int start = passed.stream().mapToInt(Value::size).sum();
        passed.add(value);
        return all -> all.view(start, shape);
    }

    Value parameters() {
        return parameters;
    }

    /** Returns the positions of the numbers that need a derivative, among {@code first} and then the parameters. */
    List<Integer> varied(Value... first) {
        Value all = MatrixValues.concatenate(MatrixValues.concatenate(first), parameters);
        return IntStream.range(0, all.size())
                .filter(i -> !all.get(i).isConstant())
                .boxed()
                .toList();
    }

    /** Returns a compiler for formulas that this function, their names, their sizes and {@code settings} determine. */
    FormulaCompiler compiler(Object... settings) {
        return (name, inputs, outputs, formula) ->
                context.compile(inputs, outputs, new Shared(List.of(name, compiledIn, List.of(settings)), formula));
    }

    /** Compiles {@link #formula}. */
    Operator compile(int varied, int outputs, Function<Value, List<Value>> firstArguments) {
        return compiler()
                .compile("function", varied + parameters.size(), outputs, formula(varied, outputs, firstArguments));
    }

    /**
     * Returns the function as a solver sees it. Its inputs are {@code varied} numbers and then the parameters.
     *
     * @param firstArguments makes the function's first arguments from the varied numbers
     */
    UnaryOperator<Real[]> formula(int varied, int outputs, Function<Value, List<Value>> firstArguments) {
        return inputs -> {
            Value all = Value.of(inputs);
            List<Value> arguments = new ArrayList<>(firstArguments.apply(all.view(0, varied)));
            given.forEach(argument -> arguments.add(argument.apply(all.view(varied, inputs.length - varied))));
            Value result = function.apply(arguments);
            MatrixChecks.sameSize("the size of the function's result", result.size(), "that of the unknown", outputs);
            return result.toReals();
        };
    }
}
