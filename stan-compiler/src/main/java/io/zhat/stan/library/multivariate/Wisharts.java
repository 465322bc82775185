package io.zhat.stan.library.multivariate;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.matrix.Triangular;
import io.zhat.stan.value.Value;

/** Wishart's distribution or its inverse, of a matrix or of its Cholesky factor. */
record Wisharts(boolean inverse, boolean ofFactor) {
    static void defineIn(FunctionTable table) {
        new Wisharts(false, false).define(table, "wishart");
        new Wisharts(false, true).define(table, "wishart_cholesky");
        new Wisharts(true, false).define(table, "inv_wishart");
        new Wisharts(true, true).define(table, "inv_wishart_cholesky");
    }

    private void define(FunctionTable table, String name) {
        table.define(
                "real " + name + "_lpdf(matrix, real, matrix)",
                call -> Value.of(logDensity(
                        spread("the variate", call.value(0)),
                        call.real(1),
                        spread("the scale matrix", call.value(2)))));
        table.define(
                "matrix " + name + "_rng(real, matrix)",
                call -> draw(VectorDraws.of(call), call.real(0), spread("the scale matrix", call.value(1))));
    }

    private FactoredCovariance spread(String name, Value matrix) {
        return ofFactor ? FactoredCovariance.ofFactor(name, matrix) : FactoredCovariance.ofCovariance(name, matrix);
    }

    private Real logDensity(FactoredCovariance variate, Real nu, FactoredCovariance scale) {
        int size = scale.size();
        checkDegrees(nu, size);
        MatrixChecks.sameSize("the size of the variate", variate.size(), "that of the scale matrix", size);
        FactoredCovariance above = inverse ? scale : variate;
        FactoredCovariance below = inverse ? variate : scale;
        Real trace = Reductions.sum(below.squaredLengths(above.factor().transposed()));
        Real logDensity = above.logDeterminant()
                .minus(below.logDeterminant())
                .minus(size * Logs.LOG_2)
                .times(nu)
                .minus(variate.logDeterminant().times(size + 1))
                .minus(trace)
                .times(0.5)
                .minus(Gammas.lmgamma(size, nu.times(0.5)));
        if (!ofFactor) {
            return logDensity;
        }
        return logDensity.plus(Reductions.sum(
                size, k -> variate.factor().get(k, k).log().times(size - k).plus(Logs.LOG_2)));
    }

    /** Bartlett's decomposition: T T' is a standard Wishart draw, and so is T' T with the diagonal in reverse order. */
    private Value draw(VectorDraws draws, Real nu, FactoredCovariance scale) {
        int size = scale.size();
        checkDegrees(nu, size);
        Value triangle = MatrixValues.lowerTriangle(draws.normals(size, size));
        for (int i = 0; i < size; i++) {
            triangle.set(i, i, Real.of(draws.chi(nu.value() - (inverse ? size - 1 - i : i))));
        }
        Value factor = Products.times(
                scale.factor(), inverse ? Triangular.solve(triangle, MatrixValues.identity(size)) : triangle);
        return ofFactor ? factor : Products.timesOwnTranspose(factor);
    }

    private static void checkDegrees(Real nu, int size) {
        Checks.require(
                nu.greaterThan(size - 1),
                () -> "the degrees of freedom are " + nu + ", but must be more than " + (size - 1));
    }
}
