package io.zhat.stan.library.container;

import static io.zhat.stan.library.container.Declarations.each;
import static io.zhat.stan.library.container.Declarations.matrices;
import static io.zhat.stan.library.container.Declarations.vectors;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.value.Value;

/** Products with a name of their own: by rows, by columns, with diagonal matrices, and quadratic forms. */
final class SpecialProducts {
    private SpecialProducts() {}

    static void defineIn(FunctionTable table) {
        table.define(
                matrices("vector rows_dot_product($, $); vector rows_dot_self($)"),
                call -> rowDots(Aggregates.asMatrix(call, 0), Aggregates.asMatrix(call, call.count() - 1)));
        table.define(
                matrices("row_vector columns_dot_product($, $); row_vector columns_dot_self($)"),
                call -> rowDots(
                        Aggregates.asMatrix(call, 0).transposed(),
                        Aggregates.asMatrix(call, call.count() - 1).transposed()));
        table.define("matrix tcrossprod(matrix)", call -> Products.timesOwnTranspose(call.value(0)));
        table.define(
                "matrix crossprod(matrix)",
                call -> Products.timesOwnTranspose(call.value(0).transposed()));
        table.define(
                "matrix multiply_lower_tri_self_transpose(matrix)",
                call -> Products.timesOwnTranspose(MatrixValues.lowerTriangle(call.value(0))));
        table.define(vectors("matrix diag_pre_multiply($, matrix)"), call -> scaleRows(call.value(0), call.value(1)));
        table.define(
                vectors("matrix diag_post_multiply(matrix, $)"),
                call -> scaleRows(call.value(1), call.value(0).transposed()).transposed());
        defineQuadraticForms(table);
    }

    private static void defineQuadraticForms(FunctionTable table) {
        table.define("matrix quad_form(matrix, matrix)", call -> Products.quadraticForm(call.value(0), call.value(1)));
        table.define(
                "real quad_form(matrix, vector)",
                call -> Value.of(
                        Products.quadraticForm(call.value(0), call.value(1)).real()));
        table.define("matrix quad_form_sym(matrix, matrix); real quad_form_sym(matrix, vector)", call -> {
            MatrixChecks.symmetric("the first argument", call.value(0));
            Value form = Products.quadraticForm(call.value(0), call.value(1));
            return call.value(1).rank() == 1 ? Value.of(form.real()) : MatrixValues.symmetric(form.rows(), form::get);
        });
        table.define(vectors("matrix quad_form_diag(matrix, $)"), call -> {
            Value scales = call.value(1);
            Value outer = MatrixValues.symmetric(
                    scales.size(), (i, j) -> scales.get(i).times(scales.get(j)));
            return MatrixValues.combine(call.value(0), outer, Real::times);
        });
        table.define(each("real trace_quad_form(matrix, $)", "matrix", "vector"), call -> {
            MatrixChecks.square("the first argument", call.value(0));
            return Value.of(Products.dot(call.value(1), Products.times(call.value(0), call.value(1))));
        });
        table.define(
                "real trace_gen_quad_form(matrix, matrix, matrix)",
                call -> Value.of(
                        Products.traceOfProduct(call.value(0), Products.quadraticForm(call.value(1), call.value(2)))));
        table.define(
                "real trace_dot(matrix, matrix)",
                call -> Value.of(Products.traceOfProduct(call.value(0), call.value(1))));
    }

    private static Value rowDots(Value a, Value b) {
        MatrixChecks.sameShape(a, b);
        return Value.vector(a.rows(), i -> Products.dot(a.item(i), b.item(i)));
    }

    /** Zeros stay constants, so that a scaled Cholesky factor is still known to be triangular. */
    private static Value scaleRows(Value scales, Value matrix) {
        MatrixChecks.sameSize("the size of the diagonal", scales.size(), "that of the matrix", matrix.rows());
        return Value.matrix(
                matrix.rows(),
                matrix.columns(),
                (i, j) -> matrix.get(i, j).is(0) ? Real.ZERO : scales.get(i).times(matrix.get(i, j)));
    }
}
