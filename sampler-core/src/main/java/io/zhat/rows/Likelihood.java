package io.zhat.rows;

import io.zhat.model.Density;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.BiFunction;

/** The sum of a {@link RowModel}'s terms as a function of its features, or something that stands in for that sum. */
public interface Likelihood extends Serializable {
    /** Returns an evaluator for one thread, whose points are vectors of features. */
    Density newDensity();

    /** Returns roughly the nanoseconds of a gradient, as a count of operations. */
    double cost();

    /** Returns, in words for the user, why a row's term is not finite at a point with these features. */
    default Optional<String> explain(double[] point, double[] features) {
        return Optional.empty();
    }

    /** Returns the evaluator of a function that gives the value and then, if its second argument is true, the gradient. */
    static Density of(BiFunction<double[], Boolean, double[]> sums) {
        return new Density() {
            @Override
            public double logDensity(double[] features) {
                return sums.apply(features, false)[0];
            }

            @Override
            public double logDensity(double[] features, double[] gradient) {
                double[] sum = sums.apply(features, true);
                System.arraycopy(sum, 1, gradient, 0, gradient.length);
                return sum[0];
            }
        };
    }
}
