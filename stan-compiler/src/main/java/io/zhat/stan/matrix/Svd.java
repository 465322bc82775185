package io.zhat.stan.matrix;

import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;

/** The thin singular value decomposition A = U diag(values) V', with the values in descending order. */
public record Svd(Value u, Value values, Value v) {
    /**
     * Decomposes through the eigenvalues of [0 R'; R 0], which are plus and minus the singular values. Unlike those of
     * A' A they keep their accuracy, and the derivatives follow from those of {@link Qr} and {@link SymmetricEigen}.
     */
    public static Svd of(Value matrix) {
        if (matrix.rows() < matrix.columns()) {
            Svd turned = of(matrix.transposed());
            return new Svd(turned.v, turned.values, turned.u);
        }
        int size = matrix.columns();
        int last = 2 * size - 1;
        Value r = Qr.thinR(matrix);
        Value doubled =
                MatrixValues.symmetric(2 * size, (i, j) -> i >= size && j < size ? r.get(i - size, j) : Real.ZERO);
        Value eigenvalues = SymmetricEigen.values(doubled);
        Value eigenvectors = SymmetricEigen.vectors(doubled);
        // Taking Q scales the columns to length 1, and completes the bases where a singular value is 0.
        Value v = Qr.thinQ(Value.matrix(size, size, (i, j) -> eigenvectors.get(i, last - j)));
        return new Svd(
                Qr.thinQ(Products.times(matrix, v)),
                Value.vector(size, i -> eigenvalues.get(last - i).abs()),
                v);
    }

    /** Returns the Moore-Penrose inverse. Singular values that rounding can explain count as 0. */
    public Value pseudoInverse() {
        double share = 4 * Math.ulp(1.0) * Math.max(u.rows(), v.rows());
        Value inverses = values.map(
                value -> Real.choose(value.greaterThan(values.get(0).times(share)), value::inverse, () -> Real.ZERO));
        return Products.times(
                Value.matrix(v.rows(), v.columns(), (i, j) -> v.get(i, j).times(inverses.get(j))), u.transposed());
    }
}
