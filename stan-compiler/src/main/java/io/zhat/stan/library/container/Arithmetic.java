package io.zhat.stan.library.container;

import static io.zhat.stan.library.container.Declarations.each;
import static io.zhat.stan.library.container.Declarations.matrices;

import io.zhat.stan.function.Builtin;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Overload;
import io.zhat.stan.function.Signature;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.Cholesky;
import io.zhat.stan.matrix.LinearSystem;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Triangular;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.BinaryOperator;

/** Operators with a container operand, each also under its name as a function. */
final class Arithmetic {
    private static final String WITH_SCALAR = "$ @($, real); $ @(real, $)";
    private static final String ALIKE_OR_WITH_SCALAR = "$ @($, $); " + WITH_SCALAR;

    private final FunctionTable table;

    private Arithmetic(FunctionTable table) {
        this.table = table;
    }

    static void defineIn(FunctionTable table) {
        Arithmetic arithmetic = new Arithmetic(table);
        arithmetic.defineElementwise();
        arithmetic.defineProducts();
        arithmetic.defineDivisions();
    }

    private void defineElementwise() {
        define("+", "add", matrices(ALIKE_OR_WITH_SCALAR), elementwise(Real::plus));
        define("-", "subtract", matrices(ALIKE_OR_WITH_SCALAR), elementwise(Real::minus));
        define("*", "multiply", matrices(WITH_SCALAR), elementwise(Real::times));
        define("/", "divide", matrices(WITH_SCALAR), elementwise(Real::over));
        define(".*", "elt_multiply", matrices(ALIKE_OR_WITH_SCALAR), elementwise(Real::times));
        define("./", "elt_divide", matrices(ALIKE_OR_WITH_SCALAR), elementwise(Real::over));
        for (Overload power : table.overloads("pow")) {
            table.define("operator^", power.signature(), power.body());
            table.define("operator.^", power.signature(), power.body());
        }
        Signature container = Signatures.of("any", types -> types.get(0).isScalar() ? null : types.get(0));
        for (String name : List.of("operator-", "minus")) {
            table.define(name, container, call -> call.value(0).map(Real::negate));
        }
        for (String name : List.of("operator+", "plus")) {
            table.define(name, container, call -> call.value(0));
        }
        table.define("row_vector transpose(vector); vector transpose(row_vector)", call -> call.value(0));
        table.define("matrix transpose(matrix)", call -> call.value(0).transposed());
    }

    private void defineProducts() {
        define(
                "*",
                "multiply",
                each("$ @(matrix, $)", "vector", "matrix"),
                call -> Products.times(call.value(0), call.value(1)));
        define(
                "*",
                "multiply",
                "row_vector @(row_vector, matrix)",
                call -> MatrixValues.flat(Products.times(MatrixValues.asRows(call.value(0)), call.value(1))));
        define(
                "*",
                "multiply",
                "matrix @(vector, row_vector)",
                call -> Products.times(MatrixValues.asColumns(call.value(0)), MatrixValues.asRows(call.value(1))));
        define(
                "*",
                "multiply",
                "real @(row_vector, vector)",
                call -> Value.of(Products.dot(call.value(0), call.value(1))));
    }

    private void defineDivisions() {
        String left = each("$ @(matrix, $)", "vector", "matrix");
        String right = each("$ @($, matrix)", "row_vector", "matrix");
        define("\\", "mdivide_left", left, call -> LinearSystem.solve(call.value(0), call.value(1)));
        define("/", "mdivide_right", right, fromRight((a, b) -> LinearSystem.solve(a.transposed(), b)));
        table.define(left.replace("@", "mdivide_left_tri_low"), call -> Triangular.solve(call.value(0), call.value(1)));
        table.define(right.replace("@", "mdivide_right_tri_low"), fromRight(Triangular::solveTransposed));
        table.define(left.replace("@", "mdivide_left_spd"), call -> solvePositive(call.value(0), call.value(1)));
        table.define(right.replace("@", "mdivide_right_spd"), fromRight(Arithmetic::solvePositive));
    }

    private void define(String symbol, String name, String declarations, Builtin body) {
        table.define(declarations.replace("@", "operator" + symbol), body);
        table.define(declarations.replace("@", name), body);
    }

    private static Builtin elementwise(BinaryOperator<Real> operation) {
        return call -> MatrixValues.combine(call.value(0), call.value(1), operation);
    }

    /** B / A, from a solver of A' X = B'. */
    private static Builtin fromRight(BinaryOperator<Value> solveTransposed) {
        return call -> call.value(0).rank() == 1
                ? solveTransposed.apply(call.value(1), call.value(0))
                : solveTransposed
                        .apply(call.value(1), call.value(0).transposed())
                        .transposed();
    }

    private static Value solvePositive(Value a, Value b) {
        return Cholesky.solve(Cholesky.factor("the divisor", a), b);
    }
}
