package io.zhat.stan.solver;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.ForwardSweep;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The derivatives of a state that are solved for beside it, so that the steps suit them too. The state alone will not
 * do: at rest it has no error at any step length. The <em>extended state</em> is the state and then each derivative.
 *
 * <p>If few inputs vary there is a derivative by each, and they give the gradient. Otherwise there are two, along
 * mixtures of the inputs. They only control the steps, and the adjoint of those steps gives the gradient.
 *
 * @param varied the inputs that need a derivative, counted through the initial state, the initial time and the
 *     parameters
 */
public record Sensitivities(int size, int parameters, List<Integer> varied) {
    /** Up to here a derivative by each input costs at most about twice the mixtures with the adjoint. */
    private static final int MAX_SEPARATE = 12;

    /**
     * A mixture shows the error of its largest part, and which is largest depends on the units. So the first changes the
     * initial state and the parameters by about equal amounts, and the second the parameters by about equal shares.
     */
    private static final int MIXTURES = 2;

    /** Returns whether there is a derivative by each input that varies. */
    boolean areSeparate() {
        return varied.size() <= MAX_SEPARATE;
    }

    /** Returns whether one of them is by the initial time, and so needs the initial slope. */
    boolean includesTime() {
        return areSeparate() && varied.contains(size);
    }

    int count() {
        return areSeparate() ? varied.size() : MIXTURES;
    }

    int extendedSize() {
        return size * (1 + count());
    }

    /** Writes the derivatives of an extended state that has its initial state and slope. */
    void start(double[] extended, double[] slope) {
        Arrays.fill(extended, size, extended.length, 0);
        for (int i = 0; !areSeparate() && i < size; i++) {
            extended[size + i] = Irregular.weight(i);
        }
        for (int k = 0; areSeparate() && k < count(); k++) {
            int input = varied.get(k);
            if (input < size) {
                extended[size * (1 + k) + input] = 1;
            } else if (input == size) {
                Simd.axpy(-1, slope, 0, extended, size * (1 + k), size); // a later start has less far to go
            }
        }
    }

    /**
     * Returns the values of a function and then their derivatives.
     *
     * @param f takes as many states as there are extended ones, then the time and the parameters
     */
    Value extend(UnaryOperator<Real[]> f, List<Value> extendedStates, Real time, Value parameterValues) {
        List<Real[]> directions = new ArrayList<>();
        for (int k = 0; k < count(); k++) {
            directions.add(arguments(extendedStates, 1 + k, Real.ZERO, direction(k, parameterValues)));
        }
        return MatrixValues.concatenate(
                ForwardSweep.tangents(f, arguments(extendedStates, 0, time, parameterValues), directions).stream()
                        .map(Value::of)
                        .toArray(Value[]::new));
    }

    private Real[] arguments(List<Value> extendedStates, int part, Real time, Value last) {
        return MatrixValues.concatenate(Stream.concat(
                                extendedStates.stream().map(state -> state.view(part * size, size)),
                                Stream.of(Value.of(time), last))
                        .toArray(Value[]::new))
                .toReals();
    }

    private Value direction(int k, Value parameterValues) {
        Value direction = Value.filled(0, parameters);
        for (int input : areSeparate() ? List.of(varied.get(k)) : varied) {
            int j = input - size - 1;
            if (j >= 0) {
                Real weight = Real.of(areSeparate() ? 1 : Irregular.weight(input));
                direction.set(j, areSeparate() || k == 0 ? weight : weight.times(parameterValues.get(j)));
            }
        }
        return direction;
    }
}
