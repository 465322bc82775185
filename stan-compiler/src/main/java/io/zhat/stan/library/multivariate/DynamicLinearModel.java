package io.zhat.stan.library.multivariate;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.container.Declarations;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.matrix.Triangular;
import io.zhat.stan.value.Value;

/** The likelihood of y[t] ~ N(F' x[t], V) with x[t] ~ N(G x[t-1], W) and x[0] ~ N(m0, C0), by Kalman's filter. */
final class DynamicLinearModel {
    private DynamicLinearModel() {}

    static void defineIn(FunctionTable table) {
        table.define(
                Declarations.each(
                        "real gaussian_dlm_obs_lpdf(matrix, matrix, matrix, $, matrix, vector, matrix)",
                        "matrix",
                        "vector"),
                MultivariateLibrary.scalar(DynamicLinearModel::logDensity));
    }

    private static Real logDensity(Call call) {
        Value observations = call.value(0).transposed();
        Value design = call.value(1).transposed();
        Value transition = call.value(2);
        Value noise = call.value(3).rank() == 2 ? call.value(3) : MatrixValues.withDiagonal(call.value(3));
        Value mean = call.value(5);
        Value covariance = call.value(6);
        checkCovariance("V", noise);
        checkCovariance("W", call.value(4));
        checkCovariance("C0", covariance);
        Real logDensity = Real.ZERO;
        for (int t = 0; t < observations.rows(); t++) {
            mean = Products.times(transition, mean);
            covariance = MatrixValues.plus(Products.quadraticForm(covariance, transition.transposed()), call.value(4));
            Value cross = Products.times(design, covariance);
            Value forecast = MatrixValues.plus(Products.times(cross, call.value(1)), noise);
            FactoredCovariance spread = FactoredCovariance.ofCovariance(
                    "the forecast's covariance", MatrixValues.symmetric(forecast.rows(), forecast::get));
            Value surprise = Triangular.solve(
                    spread.factor(), MatrixValues.minus(observations.item(t), Products.times(design, mean)));
            logDensity = logDensity.plus(spread.logNormalDensity(1, Reductions.sumOfSquares(surprise)));
            Value gain = Triangular.solve(spread.factor(), cross).transposed();
            mean = MatrixValues.plus(mean, Products.times(gain, surprise));
            Value reduced = MatrixValues.minus(covariance, Products.timesOwnTranspose(gain));
            covariance = MatrixValues.symmetric(reduced.rows(), reduced::get);
        }
        return logDensity;
    }

    /** These may be singular, so only what needs no factorisation is checked. */
    private static void checkCovariance(String name, Value matrix) {
        MatrixChecks.symmetric(name, matrix);
        MatrixChecks.each("the diagonal of " + name, MatrixValues.diagonal(matrix), Checks::nonNegative);
    }
}
