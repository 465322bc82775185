package io.zhat.stan.library.multivariate;

import io.zhat.simd.PortableMath;
import io.zhat.stan.function.Call;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.univariate.BasicVariates;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import org.apache.commons.rng.UniformRandomProvider;

/** The draws that the multivariate {@code _rng} functions are made of. */
record VectorDraws(UniformRandomProvider random) {
    static VectorDraws of(Call call) {
        return new VectorDraws(call.context().random());
    }

    Value normals(int... shape) {
        return Value.generate(shape, i -> Real.of(BasicVariates.normal(random)));
    }

    /** Returns the logarithm of a gamma draw, which does not underflow for a tiny shape. */
    double logGamma(double shape) {
        return PortableMath.log(BasicVariates.gamma(random, shape + 1))
                + PortableMath.log(1 - random.nextDouble()) / shape;
    }

    /** Returns the square root of a chi-squared draw. */
    double chi(double degrees) {
        return Math.sqrt(2) * PortableMath.exp(0.5 * logGamma(0.5 * degrees));
    }

    Value dirichlet(Value concentrations) {
        return Reductions.softmax(concentrations.map(alpha -> Real.of(logGamma(alpha.value()))));
    }

    /** Returns an index from 0, with probabilities in proportion to the weights. */
    int category(Value weights) {
        double rest = random.nextDouble() * Reductions.sum(weights).value();
        int chosen = -1;
        for (int i = 0; i < weights.size() && rest >= 0; i++) {
            if (weights.get(i).value() > 0) {
                chosen = i;
                rest -= weights.get(i).value();
            }
        }
        Checks.require(chosen >= 0, () -> "no category has a positive probability");
        return chosen;
    }

    /** Returns the counts of categories, each a binomial share of the trials that the later ones left. */
    Value multinomial(Value probabilities, int trials) {
        Checks.nonNegative("the number of trials", Real.of(trials));
        double[] sums = Reductions.cumulativeSum(probabilities).toDoubles();
        double[] counts = new double[sums.length];
        double rest = trials;
        for (int i = sums.length - 1; i >= 0 && rest > 0; i--) {
            counts[i] = BasicVariates.binomial(
                    random, (int) rest, Math.min(1, probabilities.get(i).value() / sums[i]));
            rest -= counts[i];
        }
        return Value.constants(counts, counts.length);
    }
}
