package io.zhat.stan.library.container;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.matrix.Cholesky;
import io.zhat.stan.matrix.Determinant;
import io.zhat.stan.matrix.LinearSystem;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixExponential;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Qr;
import io.zhat.stan.matrix.Svd;
import io.zhat.stan.matrix.SymmetricEigen;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.UnaryOperator;

/** Inverses, determinants, decompositions and functions of a matrix. */
final class LinearAlgebra {
    private LinearAlgebra() {}

    static void defineIn(FunctionTable table) {
        define(table, "real determinant", a -> Value.of(Determinant.of(a)));
        define(table, "real log_determinant", a -> Value.of(Determinant.logOfAbsolute(a)));
        define(table, "real log_determinant_spd", a -> Value.of(Cholesky.logDeterminant(factor(a))));
        define(table, "matrix inverse", a -> LinearSystem.solve(a, MatrixValues.identity(a.rows())));
        define(table, "matrix inverse_spd", a -> Cholesky.inverse(factor(a)));
        define(table, "matrix chol2inv", a -> {
            MatrixChecks.lowerTriangular("the factor", a);
            return Cholesky.inverse(a);
        });
        define(table, "matrix generalized_inverse", a -> Svd.of(a).pseudoInverse());
        define(table, "matrix cholesky_decompose", LinearAlgebra::factor);
        define(table, "vector eigenvalues_sym", SymmetricEigen::values);
        define(table, "matrix eigenvectors_sym", SymmetricEigen::vectors);
        define(table, "matrix qr_thin_Q", Qr::thinQ);
        define(table, "matrix qr_thin_R", Qr::thinR);
        define(table, "matrix qr_Q", Qr::fullQ);
        define(table, "matrix qr_R", Qr::fullR);
        define(table, "vector singular_values", a -> Svd.of(a).values());
        define(table, "matrix svd_U", a -> Svd.of(a).u());
        define(table, "matrix svd_V", a -> Svd.of(a).v());
        define(table, "matrix matrix_exp", MatrixExponential::of);
        define(
                table,
                "tuple(matrix, vector) eigendecompose_sym",
                a -> Value.tuple(List.of(SymmetricEigen.vectors(a), SymmetricEigen.values(a))));
        define(table, "tuple(matrix, matrix) qr_thin", a -> Value.tuple(List.of(Qr.thinQ(a), Qr.thinR(a))));
        define(table, "tuple(matrix, matrix) qr", a -> Value.tuple(List.of(Qr.fullQ(a), Qr.fullR(a))));
        define(table, "tuple(matrix, vector, matrix) svd", a -> {
            Svd svd = Svd.of(a);
            return Value.tuple(List.of(svd.u(), svd.values(), svd.v()));
        });
        table.define(
                "matrix matrix_exp_multiply(matrix, matrix)",
                call -> Products.times(MatrixExponential.of(call.value(0)), call.value(1)));
        table.define(
                "matrix scale_matrix_exp_multiply(real, matrix, matrix)",
                call -> Products.times(
                        MatrixExponential.of(MatrixValues.scaled(call.value(1), call.real(0))), call.value(2)));
        table.define("matrix matrix_power(matrix, int)", call -> {
            MatrixChecks.square("the matrix", call.value(0));
            Checks.nonNegative("the power", call.real(1));
            return power(call.value(0), call.integer(1));
        });
    }

    private static void define(FunctionTable table, String resultAndName, UnaryOperator<Value> function) {
        table.define(resultAndName + "(matrix)", call -> function.apply(call.value(0)));
    }

    private static Value factor(Value matrix) {
        return Cholesky.factor("the matrix", matrix);
    }

    private static Value power(Value matrix, int exponent) {
        if (exponent <= 1) {
            return exponent == 0 ? MatrixValues.identity(matrix.rows()) : matrix;
        }
        Value even = power(Products.times(matrix, matrix), exponent / 2);
        return exponent % 2 == 0 ? even : Products.times(even, matrix);
    }
}
