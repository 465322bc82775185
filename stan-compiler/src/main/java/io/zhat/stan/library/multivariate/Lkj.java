package io.zhat.stan.library.multivariate;

import static io.zhat.stan.library.multivariate.MultivariateLibrary.scalar;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.library.univariate.Distributions;
import io.zhat.stan.matrix.Cholesky;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Value;

/** The distribution of correlation matrices of Lewandowski, Kurowicka and Joe (2009). */
final class Lkj {
    private Lkj() {}

    static void defineIn(FunctionTable table) {
        table.define("real lkj_corr_lpdf(matrix, real)", scalar(call -> {
            MatrixChecks.unitDiagonal("the variate", call.value(0));
            return logDensity(Cholesky.factor("the variate", call.value(0)), call.real(1), false);
        }));
        table.define("real lkj_corr_cholesky_lpdf(matrix, real)", scalar(call -> {
            MatrixChecks.square("the variate", call.value(0));
            MatrixChecks.lowerTriangular("the variate", call.value(0));
            return logDensity(call.value(0), call.real(1), true);
        }));
        table.define("real lkj_cov_lpdf(matrix, vector, vector, real)", scalar(Lkj::logDensityOfCovariance));
        table.define("matrix lkj_corr_cholesky_rng(int, real)", Lkj::drawFactor);
        table.define("matrix lkj_corr_rng(int, real)", call -> {
            Value product = Products.timesOwnTranspose(drawFactor(call));
            return MatrixValues.symmetric(product.rows(), (i, j) -> i == j ? Real.ONE : product.get(i, j));
        });
    }

    /** Lognormal standard deviations and an LKJ correlation. As in Stan, there is no Jacobian for the covariance. */
    private static Real logDensityOfCovariance(Call call) {
        Value factor = Cholesky.factor("the variate", call.value(0));
        Value spreads = MatrixValues.diagonal(call.value(0)).map(Real::sqrt);
        Value ofCorrelation = Value.matrix(
                factor.rows(), factor.rows(), (i, j) -> factor.get(i, j).over(spreads.get(i)));
        return Distributions.named("lognormal")
                .orElseThrow()
                .logDensity(spreads, call.value(1), call.value(2))
                .plus(logDensity(ofCorrelation, call.real(3), false));
    }

    /** The density of the factor has the Jacobian of L L' too. */
    private static Real logDensity(Value factor, Real eta, boolean ofFactor) {
        Checks.positive("the shape", eta);
        int last = factor.rows() - 1;
        Real sum = Real.ZERO;
        for (int k = 1; k <= last; k++) {
            Real power = eta.minus(1).times(2).plus(ofFactor ? last - k : 0);
            Real constant = Gammas.lgamma(eta.plus(0.5 * last))
                    .minus(Gammas.lgamma(eta.plus(0.5 * (last - k))))
                    .minus(0.5 * k * Logs.LOG_PI);
            sum = sum.plus(constant).plus(Logs.weighted(power, factor.get(k, k).log()));
        }
        return sum;
    }

    /** The onion method: each row is the direction of normal draws and a chi draw on the diagonal. */
    private static Value drawFactor(Call call) {
        VectorDraws draws = VectorDraws.of(call);
        Checks.positive("the size", call.real(0));
        Checks.positive("the shape", call.real(1));
        int size = call.integer(0);
        Value rows = MatrixValues.lowerTriangle(draws.normals(size, size));
        for (int i = 0; i < size; i++) {
            rows.set(
                    i, i, i == 0 ? Real.ONE : Real.of(draws.chi(2 * call.real(1).value() + size - 1 - i)));
        }
        return MatrixValues.mapRows(rows, size, row -> {
            Real length = Reductions.sumOfSquares(row).sqrt();
            return row.map(x -> x.over(length));
        });
    }
}
