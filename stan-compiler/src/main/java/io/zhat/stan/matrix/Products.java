package io.zhat.stan.matrix;

import io.zhat.stan.graph.ConstantProduct;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.function.IntFunction;

/** Products of vectors and matrices. */
public final class Products {
    /** With an inner size up to this, a product is a short formula for each entry, which the back end vectorises. */
    private static final int SHORT_INNER_SIZE = 4;

    private Products() {}

    public static Real dot(Value a, Value b) {
        MatrixChecks.sameSize("the size of the first vector", a.size(), "that of the second", b.size());
        return dot(a.size(), a::get, b::get);
    }

    /** Returns a sum of products. It leaves out constant zeros, so triangular and diagonal factors cost less. */
    public static Real dot(int count, IntFunction<Real> left, IntFunction<Real> right) {
        Real sum = Real.ZERO;
        for (int i = 0; i < count; i++) {
            Real a = left.apply(i);
            Real b = right.apply(i);
            if (a.isConstant() == b.isConstant() || !(a.is(0) || b.is(0))) {
                sum = sum.is(0) ? a.times(b) : sum.plus(a.times(b));
            }
        }
        return sum;
    }

    /** Returns a matrix times a matrix or a vector. */
    public static Value times(Value a, Value b) {
        if (b.rank() == 1) {
            return MatrixValues.flat(times(a, MatrixValues.asColumns(b)));
        }
        int rows = a.rows();
        int inner = a.columns();
        int columns = b.columns();
        MatrixChecks.sameSize("the columns of the left factor", inner, "the rows of the right one", b.rows());
        if (columns == 1 && a.isConstant()) {
            return MatrixValues.asColumns(Value.of(ConstantProduct.times(a.toDoubles(), rows, b.toReals())));
        }
        if (rows == 1 && b.isConstant() && !a.isConstant()) {
            return times(b.transposed(), a.transposed()).transposed();
        }
        if (isFormula(rows, inner, columns, a, b)) {
            return Value.matrix(rows, columns, (i, j) -> dot(inner, k -> a.get(i, k), k -> b.get(k, j)));
        }
        return ProductOperator.times(a, b);
    }

    /** Returns A A', exactly symmetric. */
    public static Value timesOwnTranspose(Value a) {
        if (isFormula(a.rows(), a.columns(), (a.rows() + 1) / 2, a, a)) {
            return MatrixValues.symmetric(a.rows(), (i, j) -> dot(a.columns(), k -> a.get(i, k), k -> a.get(j, k)));
        }
        Value product = times(a, a.transposed());
        return MatrixValues.symmetric(a.rows(), product::get);
    }

    /** Returns B' A B for a matrix or a vector B, as a matrix. */
    public static Value quadraticForm(Value a, Value b) {
        MatrixChecks.square("the first argument", a);
        Value columns = MatrixValues.asColumns(b);
        return times(columns.transposed(), times(a, columns));
    }

    /** Returns the trace of A B without forming that product. */
    public static Real traceOfProduct(Value a, Value b) {
        Value turned = b.transposed();
        MatrixChecks.sameShape(a, turned);
        return dot(a, turned);
    }

    private static boolean isFormula(int rows, int inner, int columns, Value a, Value b) {
        boolean constant = a.isConstant() && b.isConstant();
        return (!constant && (inner <= SHORT_INNER_SIZE || rows == 1 || columns == 1))
                || Inlining.suits((long) rows * inner * columns);
    }
}
