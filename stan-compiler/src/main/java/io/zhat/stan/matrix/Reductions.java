package io.zhat.stan.matrix;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;

/** Functions from all elements of a container to one number, and their near relatives. */
public final class Reductions {
    private Reductions() {}

    /** Returns the sum of {@code count} terms. */
    public static Real sum(int count, IntFunction<Real> term) {
        Real sum = count == 0 ? Real.ZERO : term.apply(0);
        for (int i = 1; i < count; i++) {
            sum = sum.plus(term.apply(i));
        }
        return sum;
    }

    public static Real sum(Value value) {
        return sum(value.size(), value::get);
    }

    public static Real sumOfSquares(Value value) {
        return sum(value.size(), i -> value.get(i).square());
    }

    public static Real sumOfLogs(Value value) {
        return sum(value.size(), i -> value.get(i).log());
    }

    /** Combines the elements from the first on. */
    public static Real fold(Value value, double ifEmpty, BinaryOperator<Real> operation) {
        Real result = value.size() == 0 ? Real.of(ifEmpty) : value.get(0);
        for (int i = 1; i < value.size(); i++) {
            result = operation.apply(result, value.get(i));
        }
        return result;
    }

    public static Real mean(Value value) {
        MatrixChecks.notEmpty("the argument", value);
        return sum(value).over(value.size());
    }

    /** Returns the sample variance, which Stan takes to be 0 for one element. */
    public static Real variance(Value value) {
        Real mean = mean(value);
        return value.size() == 1
                ? Real.ZERO
                : sum(value.size(), i -> value.get(i).minus(mean).square()).over(value.size() - 1);
    }

    public static Real logSumExp(Value value) {
        if (value.size() <= 2) {
            return fold(value, Double.NEGATIVE_INFINITY, Real::logSumExp);
        }
        Real shift = shift(value);
        // The sum is at least 1 unless all terms are minus infinity. Then the floor keeps the slope of its log finite.
        Real sum = sum(value.size(), i -> value.get(i).minus(shift).exp());
        return fold(value, 0, Real::max).detach().plus(sum.max(Real.of(0.5)).log());
    }

    public static Value softmax(Value vector) {
        Real shift = shift(vector);
        Value weights = vector.map(x -> x.minus(shift).exp());
        Real scale = sum(weights).inverse();
        Value simplex = weights.map(weight -> weight.times(scale).assume(Range.UNIT));
        Checks.assumeSimplex(simplex.toReals());
        return simplex;
    }

    public static Value logSoftmax(Value vector) {
        Real total = logSumExp(vector);
        return vector.map(x -> x.minus(total));
    }

    public static Value cumulativeSum(Value vector) {
        Value sums = vector.copy();
        for (int i = 1; i < sums.size(); i++) {
            sums.set(i, sums.get(i - 1).plus(sums.get(i)));
        }
        return sums;
    }

    /** The largest element if it is finite, which keeps exp from overflowing. It cancels, so it needs no derivative. */
    public static Real shift(Value value) {
        Real largest = fold(value, 0, Real::max).detach();
        return Real.select(largest.isFinite(), largest, Real.ZERO);
    }
}
