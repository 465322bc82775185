package io.zhat.stan.library.multivariate;

import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.matrix.Cholesky;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.matrix.Triangular;
import io.zhat.stan.value.Value;

/** A covariance matrix S, held as a Cholesky factor of S or of its inverse. */
record FactoredCovariance(Value factor, boolean inverse) {
    static FactoredCovariance ofCovariance(String name, Value matrix) {
        return new FactoredCovariance(Cholesky.factor(name, matrix), false);
    }

    static FactoredCovariance ofPrecision(String name, Value matrix) {
        return new FactoredCovariance(Cholesky.factor(name, matrix), true);
    }

    static FactoredCovariance ofFactor(String name, Value factor) {
        MatrixChecks.square(name, factor);
        MatrixChecks.choleskyFactor(name, factor);
        return new FactoredCovariance(factor, false);
    }

    int size() {
        return factor.rows();
    }

    Real logDeterminant() {
        return Cholesky.logDeterminant(factor).times(inverse ? -1 : 1);
    }

    /** Returns x' S^-1 x for each row x. */
    Value squaredLengths(Value rows) {
        Value white = inverse ? Products.times(rows, factor) : Triangular.solveRows(factor, rows);
        return Value.vector(white.rows(), i -> Reductions.sumOfSquares(white.item(i)));
    }

    /** Returns the log density of {@code count} normal vectors whose squared lengths have this sum. */
    Real logNormalDensity(int count, Real sumOfSquares) {
        return logDeterminant().times(count).plus(sumOfSquares).times(-0.5).minus(Logs.LOG_SQRT_2_PI * count * size());
    }

    /** Turns rows of standard normal draws into rows with this covariance. */
    Value colour(Value rows) {
        Value columns = rows.transposed();
        return (inverse ? Triangular.solveTransposed(factor, columns) : Products.times(factor, columns)).transposed();
    }
}
