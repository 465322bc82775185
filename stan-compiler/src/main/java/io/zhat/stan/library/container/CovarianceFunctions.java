package io.zhat.stan.library.container;

import static io.zhat.stan.library.container.Declarations.each;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Trigonometry;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Covariance functions of Gaussian processes. Distances between data are constants, so equal ones are shared. */
final class CovarianceFunctions {
    private static final String[] POINTS = {"array[] real", "array[] vector", "array[] row_vector"};

    /** A correlation as a function of a squared distance and an inverse length scale. */
    @FunctionalInterface
    private interface Correlation {
        Real at(Real squaredDistance, Real rate);
    }

    private CovarianceFunctions() {}

    static void defineIn(FunctionTable table) {
        for (String name : List.of("gp_exp_quad_cov", "cov_exp_quad")) {
            stationary(
                    table,
                    name,
                    (squared, rate) -> rate.square().times(squared.times(-0.5)).exp());
        }
        stationary(
                table,
                "gp_exponential_cov",
                (squared, rate) -> squared.sqrt().times(rate).negate().exp());
        stationary(table, "gp_matern32_cov", (squared, rate) -> {
            Real r = squared.times(3).sqrt().times(rate);
            return r.plus(1).times(r.negate().exp());
        });
        stationary(table, "gp_matern52_cov", (squared, rate) -> {
            Real r = squared.times(5).sqrt().times(rate);
            return r.square().over(3).plus(r).plus(1).times(r.negate().exp());
        });
        table.define(declarations("gp_dot_prod_cov", "real"), call -> {
            Real sigma = call.real(call.count() - 1);
            Checks.nonNegative("sigma", sigma);
            Real variance = sigma.square();
            return matrix(
                    call,
                    1,
                    UnaryOperator.identity(),
                    (a, b) -> Products.dot(a, b).plus(variance));
        });
        table.define(declarations("gp_periodic_cov", "real, real, real"), call -> {
            Real variance = positive("sigma", call, 3).real().square();
            Real decay = Real.of(-2)
                    .over(positive("the length scale", call, 2).real().square());
            Real frequency =
                    Real.of(Math.PI).over(positive("the period", call, 1).real());
            return matrix(call, 3, UnaryOperator.identity(), (a, b) -> {
                Real sine = Trigonometry.sin(squaredDistance(a, b).sqrt().times(frequency));
                return sine.square().times(decay).exp().times(variance);
            });
        });
    }

    private static void stationary(FunctionTable table, String name, Correlation correlation) {
        table.define(declarations(name, "real, real") + "; " + declarations(name, "real, array[] real"), call -> {
            Real variance = positive("sigma", call, 2).real().square();
            Value rates = positive("the length scale", call, 1).map(Real::inverse);
            boolean isotropic = rates.rank() == 0;
            Real rate = isotropic ? rates.real() : Real.ONE;
            return matrix(
                    call, 2, point -> isotropic ? point : MatrixValues.combine(point, rates, Real::times), (a, b) -> {
                        Real squared = squaredDistance(a, b);
                        return squared.is(0)
                                ? variance
                                : correlation.at(squared, rate).times(variance);
                    });
        });
    }

    private static String declarations(String name, String settings) {
        return each("matrix " + name + "($, " + settings + "); matrix " + name + "($, $, " + settings + ")", POINTS);
    }

    /** Applies a kernel to all pairs from the one or two arrays of points that come before the settings. */
    private static Value matrix(
            Call call, int settings, UnaryOperator<Value> prepare, BiFunction<Value, Value, Real> kernel) {
        List<Value> first = points(call.value(0), prepare);
        if (call.count() == settings + 1) {
            return MatrixValues.symmetric(first.size(), (i, j) -> kernel.apply(first.get(i), first.get(j)));
        }
        List<Value> second = points(call.value(1), prepare);
        return Value.matrix(first.size(), second.size(), (i, j) -> kernel.apply(first.get(i), second.get(j)));
    }

    private static List<Value> points(Value array, UnaryOperator<Value> prepare) {
        MatrixChecks.each("x", array, Checks::notNaN);
        Value rows = MatrixValues.asColumns(array);
        return IntStream.range(0, rows.rows()).mapToObj(rows::item).map(prepare).toList();
    }

    private static Value positive(String name, Call call, int fromEnd) {
        Value value = call.value(call.count() - fromEnd);
        MatrixChecks.each(name, value, Checks::positive);
        return value;
    }

    private static Real squaredDistance(Value a, Value b) {
        MatrixChecks.sameShape(a, b);
        return Reductions.sum(
                a.size(),
                i -> MatrixValues.areSame(a.get(i), b.get(i))
                        ? Real.ZERO
                        : a.get(i).minus(b.get(i)).square());
    }
}
