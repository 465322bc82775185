package io.zhat.stan.library.functional;

import io.zhat.stan.function.Call;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/** A user's function with its last arguments given. Their constants are compiled in, and the rest are parameters. */
final class Closure {
    private final Call.Context context;
    private final List<Value> given;
    private final Value parameters;

    /** Takes the arguments of a call from {@code from} to before {@code to}. */
    Closure(Call call, int from, int to) {
        context = call.context();
        given = call.arguments().subList(from, to).stream()
                .map(value -> value.isConstant() ? value : value.copy())
                .toList();
        parameters = Value.of(given.stream()
                .filter(value -> !value.isConstant())
                .flatMap(value -> Arrays.stream(value.toReals()))
                .filter(number -> !number.isConstant())
                .toArray(Real[]::new));
    }

    Value parameters() {
        return parameters;
    }

    /**
     * Compiles the function for a solver. Its inputs are {@code varied} numbers and then the parameters.
     *
     * @param firstArguments makes the function's first arguments from the varied numbers
     */
    Operator compile(int varied, int outputs, Function<Value, List<Value>> firstArguments) {
        return context.compile(varied + parameters.size(), outputs, inputs -> {
            List<Value> arguments = new ArrayList<>(firstArguments.apply(Value.vector(varied, i -> inputs[i])));
            Iterator<Real> rest = Arrays.stream(inputs, varied, inputs.length).iterator();
            for (Value value : given) {
                arguments.add(value.isConstant() ? value : value.map(x -> x.isConstant() ? x : rest.next()));
            }
            Value result = context.callBack(arguments);
            MatrixChecks.sameSize("the size of the function's result", result.size(), "that of the unknown", outputs);
            return result.toReals();
        });
    }
}
