package io.zhat.stan.library.multivariate;

import static io.zhat.stan.library.multivariate.MultivariateLibrary.scalar;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** Distributions of categories, of their counts and of their probabilities. */
final class Categories {
    private Categories() {}

    static void defineIn(FunctionTable table) {
        define(table, "", Categories::simplex, Categories::logs);
        define(table, "_logit", beta -> Reductions.softmax(logits(beta)), Categories::logShares);
        table.define("real dirichlet_lpdf(vectors, vectors)", scalar(call -> dirichlet(call.value(0), call.value(1))));
        table.define(
                "vector dirichlet_rng(vector)", call -> VectorDraws.of(call).dirichlet(concentrations(call.value(0))));
        table.define("real dirichlet_multinomial_lpmf(array[] int, vector)", scalar(call -> {
            Value counts = call.value(0);
            Value alpha = concentrations(call.value(1));
            return logOrderings(counts, alpha)
                    .plus(Reductions.sum(MatrixValues.combine(alpha, counts, Gammas::logRising)))
                    .minus(Gammas.logRising(Reductions.sum(alpha), Reductions.sum(counts)));
        }));
        table.define("array[] int dirichlet_multinomial_rng(vector, int)", call -> {
            VectorDraws draws = VectorDraws.of(call);
            return draws.multinomial(draws.dirichlet(concentrations(call.value(0))), call.integer(1));
        });
    }

    private static void define(
            FunctionTable table,
            String link,
            UnaryOperator<Value> probabilities,
            Function<Value, IntFunction<Real>> logProbabilities) {
        table.define("real categorical" + link + "_lpmf(ints, vector)", scalar(call -> {
            IntFunction<Real> logs = logProbabilities.apply(call.value(1));
            Map<Integer, Integer> counts = new TreeMap<>();
            for (int i = 0; i < call.value(0).size(); i++) {
                counts.merge(category(call.value(0), i, call.value(1).size()), 1, Integer::sum);
            }
            return Real.sum(counts.entrySet().stream()
                    .map(count -> logs.apply(count.getKey()).times(count.getValue()))
                    .toArray(Real[]::new));
        }));
        table.define(
                "int categorical" + link + "_rng(vector)",
                call -> Value.of(VectorDraws.of(call).category(probabilities.apply(call.value(0))) + 1));
        table.define("real multinomial" + link + "_lpmf(array[] int, vector)", scalar(call -> {
            Value counts = call.value(0);
            IntFunction<Real> logs = logProbabilities.apply(call.value(1));
            return logOrderings(counts, call.value(1))
                    .plus(Reductions.sum(counts.size(), k -> Logs.weighted(counts.get(k), logs.apply(k))));
        }));
        table.define(
                "array[] int multinomial" + link + "_rng(vector, int)",
                call -> VectorDraws.of(call).multinomial(probabilities.apply(call.value(0)), call.integer(1)));
    }

    /** Returns one of the outcomes, which count from 1, as an index from 0. */
    static int category(Value outcomes, int index, int categories) {
        int outcome = outcomes.get(index).intValue();
        Checks.require(
                outcome >= 1 && outcome <= categories,
                () -> MatrixChecks.element("the variate", outcomes.shape(), index) + " is " + outcome
                        + ", but must be between 1 and " + categories);
        return outcome - 1;
    }

    /** Returns the log probability of each category, given their logits. */
    static IntFunction<Real> logShares(Value logits) {
        Real total = Reductions.logSumExp(logits(logits));
        return k -> logits.get(k).minus(total);
    }

    private static IntFunction<Real> logs(Value probabilities) {
        simplex(probabilities);
        return k -> probabilities.get(k).log();
    }

    private static Real dirichlet(Value variates, Value concentrations) {
        Value thetas = MatrixValues.asRows(variates);
        Value alphas = MatrixValues.asRows(concentrations(concentrations));
        MatrixChecks.sameSize(
                "the size of the variate", thetas.columns(), "that of the concentrations", alphas.columns());
        if (variates.rank() == 2 && concentrations.rank() == 2) {
            MatrixChecks.sameShape(thetas, alphas);
        }
        Value constants = Value.vector(
                alphas.rows(),
                i -> Gammas.lgammaOfPositive(Reductions.sum(alphas.item(i)))
                        .minus(Reductions.sum(alphas.item(i).map(Gammas::lgammaOfPositive))));
        Value powers = alphas.map(alpha -> alpha.minus(1));
        return Reductions.sum(variates.rank() == 2 ? thetas.rows() : alphas.rows(), i -> {
            Value theta = thetas.item(i % thetas.rows());
            MatrixChecks.simplex("the variate", theta);
            return constants
                    .get(i % alphas.rows())
                    .plus(Reductions.sum(MatrixValues.combine(
                            powers.item(i % alphas.rows()), theta.map(Real::log), Logs::weighted)));
        });
    }

    /** The logarithm of the multinomial coefficient. */
    private static Real logOrderings(Value counts, Value parameters) {
        MatrixChecks.sameSize("the number of counts", counts.size(), "that of categories", parameters.size());
        MatrixChecks.each("the variate", counts, Checks::nonNegative);
        return Gammas.lgamma(Reductions.sum(counts).plus(1))
                .minus(Reductions.sum(counts.map(count -> Gammas.lgamma(count.plus(1)))));
    }

    private static Value simplex(Value probabilities) {
        MatrixChecks.simplex("the vector of probabilities", probabilities);
        return probabilities;
    }

    private static Value logits(Value logits) {
        MatrixChecks.each("the logit", logits, Checks::notNaN);
        return logits;
    }

    private static Value concentrations(Value alpha) {
        MatrixChecks.each("the concentration", alpha, Checks::positive);
        MatrixChecks.each("the concentration", alpha, Checks::finite);
        return alpha;
    }
}
