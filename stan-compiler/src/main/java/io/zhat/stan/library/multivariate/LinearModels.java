package io.zhat.stan.library.multivariate;

import static io.zhat.stan.library.multivariate.MultivariateLibrary.scalar;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.container.Declarations;
import io.zhat.stan.library.univariate.Distributions;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The {@code _glm} distributions: another distribution with alpha + x beta as one parameter. */
final class LinearModels {
    private LinearModels() {}

    static void defineIn(FunctionTable table) {
        define(table, "normal_id_glm_lpdf", "normal", "reals", ", reals");
        define(table, "bernoulli_logit_glm_lpmf", "bernoulli_logit", "ints", "");
        define(table, "binomial_logit_glm_lpmf", "binomial_logit", "ints, ints", "");
        define(table, "poisson_log_glm_lpmf", "poisson_log", "ints", "");
        define(table, "neg_binomial_2_log_glm_lpmf", "neg_binomial_2_log", "ints", ", reals");
        table.define(
                designs("array[] int bernoulli_logit_glm_rng($, vector, vector)"),
                call -> Distributions.named("bernoulli_logit")
                        .orElseThrow()
                        .draws(call.context().random(), List.of(predictor(call, 0))));
        table.define(
                designs("real ordered_logistic_glm_lpmf(ints, $, vector, vector)"),
                scalar(call -> OrderedCategories.LOGISTIC.logDensity(
                        call.value(0), product(call.value(1), call.value(2)), call.value(3))));
        table.define(
                designs("real categorical_logit_glm_lpmf(ints, $, vector, matrix)"), scalar(LinearModels::categorical));
    }

    /** The arguments x, alpha and beta come between those {@code before} and those {@code after}. */
    private static void define(FunctionTable table, String name, String base, String before, String after) {
        int x = before.contains(",") ? 2 : 1;
        table.define(designs("real " + name + "(" + before + ", $, reals, vector" + after + ")"), scalar(call -> {
            List<Value> parameters = new ArrayList<>(call.arguments().subList(1, x));
            parameters.add(predictor(call, x));
            parameters.addAll(call.arguments().subList(x + 3, call.count()));
            return Distributions.named(base).orElseThrow().logDensity(call.value(0), parameters.toArray(Value[]::new));
        }));
    }

    private static String designs(String pattern) {
        return Declarations.each(pattern, "matrix", "row_vector");
    }

    private static Value predictor(Call call, int x) {
        return MatrixValues.plus(product(call.value(x), call.value(x + 2)), call.value(x + 1));
    }

    /** One row of predictors serves all outcomes. */
    private static Value product(Value x, Value beta) {
        return x.rank() == 1 ? Value.of(Products.dot(x, beta)) : Products.times(x, beta);
    }

    private static Real categorical(Call call) {
        Value outcomes = call.value(0);
        Value products = Products.times(MatrixValues.asRows(call.value(1)), call.value(3));
        if (outcomes.rank() == 1 && call.value(1).rank() == 2) {
            MatrixChecks.sameSize("the number of outcomes", outcomes.size(), "that of rows", products.rows());
        }
        List<IntFunction<Real>> logs = IntStream.range(0, products.rows())
                .mapToObj(i -> Categories.logShares(MatrixValues.plus(products.item(i), call.value(2))))
                .toList();
        return Reductions.sum(
                outcomes.rank() == 1 ? outcomes.size() : logs.size(),
                i -> logs.get(i % logs.size()).apply(Categories.category(outcomes, i, products.columns())));
    }
}
