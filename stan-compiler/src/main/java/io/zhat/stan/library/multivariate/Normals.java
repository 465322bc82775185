package io.zhat.stan.library.multivariate;

import static io.zhat.stan.library.multivariate.MultivariateLibrary.scalar;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Logs;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Qr;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.function.DoubleSupplier;
import java.util.function.Function;

/** The multivariate normal and Student t distributions. A vector beside an array of them stands for each item. */
final class Normals {
    private Normals() {}

    static void defineIn(FunctionTable table) {
        Function<Value, FactoredCovariance> covariance =
                matrix -> FactoredCovariance.ofCovariance("the covariance matrix", matrix);
        Function<Value, FactoredCovariance> factor =
                matrix -> FactoredCovariance.ofFactor("the Cholesky factor", matrix);
        defineNormal(table, "multi_normal", covariance);
        defineNormal(table, "multi_normal_cholesky", factor);
        defineNormal(
                table, "multi_normal_prec", matrix -> FactoredCovariance.ofPrecision("the precision matrix", matrix));
        defineStudent(table, "multi_student_t", matrix -> FactoredCovariance.ofCovariance("the scale matrix", matrix));
        defineStudent(table, "multi_student_t_cholesky", factor);
        defineProcess(table, "multi_gp", covariance);
        defineProcess(table, "multi_gp_cholesky", factor);
    }

    private static void defineNormal(FunctionTable table, String name, Function<Value, FactoredCovariance> spread) {
        table.define(
                "real " + name + "_lpdf(vectors, vectors, matrix)",
                scalar(call -> normal(call.value(0), call.value(1), spread.apply(call.value(2)))));
        table.define(
                name + "_rng",
                Signatures.of(
                        "vectors, matrix",
                        types -> Type.VECTOR.array(types.get(0).arrayRank())),
                call -> draw(VectorDraws.of(call), call.value(0), spread.apply(call.value(1)), () -> 1));
    }

    private static void defineStudent(FunctionTable table, String name, Function<Value, FactoredCovariance> spread) {
        table.define(
                "real " + name + "_lpdf(vectors, real, vectors, matrix)",
                scalar(call ->
                        student(call.value(0), degrees(call.real(1)), call.value(2), spread.apply(call.value(3)))));
        table.define(
                name + "_rng",
                Signatures.of(
                        "real, vectors, matrix",
                        types -> Type.VECTOR.array(types.get(1).arrayRank())),
                call -> {
                    VectorDraws draws = VectorDraws.of(call);
                    double nu = degrees(call.real(0)).value();
                    return draw(draws, call.value(1), spread.apply(call.value(2)), () -> Math.sqrt(nu) / draws.chi(nu));
                });
    }

    private static void defineProcess(FunctionTable table, String name, Function<Value, FactoredCovariance> spreadOf) {
        table.define("real " + name + "_lpdf(matrix, matrix, vector)", scalar(call -> {
            FactoredCovariance spread = spreadOf.apply(call.value(1));
            Value precisions = call.value(2);
            MatrixChecks.each("the inverse scale", precisions, Checks::positive);
            return spread.logNormalDensity(
                            precisions.size(), Products.dot(spread.squaredLengths(call.value(0)), precisions))
                    .plus(Reductions.sumOfLogs(precisions).times(0.5 * spread.size()));
        }));
    }

    private static Real normal(Value y, Value mu, FactoredCovariance spread) {
        if (y.rank() == 2 && y.rows() > y.columns() + 1 && mu.rank() == 1 && y.isConstant()) {
            // Data with one location enter only by their mean and by the R of their deviations from it.
            Value mean = Value.vector(y.columns(), j -> Reductions.mean(MatrixValues.column(y, j)));
            Value offset = MatrixValues.scaled(deviations(mean, mu, spread), Real.of(Math.sqrt(y.rows())));
            Value rows = MatrixValues.concatenate(Qr.thinR(deviations(y, mean, spread)), offset)
                    .view(0, y.columns() + 1, y.columns());
            return spread.logNormalDensity(y.rows(), Reductions.sum(spread.squaredLengths(rows)));
        }
        Value deviations = deviations(y, mu, spread);
        return spread.logNormalDensity(deviations.rows(), Reductions.sum(spread.squaredLengths(deviations)));
    }

    private static Real student(Value y, Real nu, Value mu, FactoredCovariance spread) {
        Value lengths = spread.squaredLengths(deviations(y, mu, spread));
        double half = 0.5 * spread.size();
        Real each = Gammas.logRising(nu.times(0.5), Real.of(half))
                .minus(nu.log().plus(Logs.LOG_PI).times(half))
                .minus(spread.logDeterminant().times(0.5));
        Real tails = Reductions.sum(lengths.map(length -> length.over(nu).log1p()));
        return each.times(lengths.size()).minus(tails.times(nu.times(0.5).plus(half)));
    }

    /** Returns y - mu as rows. */
    private static Value deviations(Value y, Value mu, FactoredCovariance spread) {
        if (y.rank() == 2 && mu.rank() == 2) {
            MatrixChecks.sameSize("the number of variates", y.rows(), "that of locations", mu.rows());
        }
        int count = y.rank() == 2 ? y.rows() : MatrixValues.asRows(mu).rows();
        if (count > 0) {
            MatrixChecks.sameSize(
                    "the size of the variate", y.extent(y.rank() - 1), "that of the matrix", spread.size());
            checkLocation(mu, spread);
            MatrixChecks.each("the variate", y, Checks::notNaN);
        }
        return Value.generate(
                new int[] {count, spread.size()}, i -> y.get(i % y.size()).minus(mu.get(i % mu.size())));
    }

    private static Value draw(VectorDraws draws, Value mu, FactoredCovariance spread, DoubleSupplier scale) {
        checkLocation(mu, spread);
        Value rows = spread.colour(draws.normals(MatrixValues.asRows(mu).shape()));
        Value scaled = MatrixValues.mapRows(
                rows, spread.size(), row -> MatrixValues.scaled(row, Real.of(scale.getAsDouble())));
        return MatrixValues.plus(mu, scaled.view(0, mu.shape()));
    }

    private static void checkLocation(Value mu, FactoredCovariance spread) {
        MatrixChecks.sameSize(
                "the size of the location", mu.extent(mu.rank() - 1), "that of the matrix", spread.size());
        MatrixChecks.each("the location", mu, Checks::finite);
    }

    private static Real degrees(Real nu) {
        Checks.positive("the degrees of freedom", nu);
        Checks.finite("the degrees of freedom", nu);
        return nu;
    }
}
