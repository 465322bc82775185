package io.zhat.stan.library.complex;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The Schur form, eigenvalues and singular values of complex matrices, as formulas in the unitary factor of {@link Schur}.
 * A vector is fixed only up to its phase, so each is given length 1 and a first entry that is real and positive.
 */
final class ComplexDecompositions {
    /** An entry of a unit vector whose square is below this is too near 0 to give a phase. */
    private static final double NEGLIGIBLE_SQUARE = 1e-16;
    /** Stan's tolerance for symmetry. */
    private static final double ASYMMETRY = 1e-8;

    private ComplexDecompositions() {}

    static void defineIn(FunctionTable table) {
        define(
                table,
                "complex_schur_decompose",
                ComplexDecompositions::schur,
                "complex_matrix complex_schur_decompose_u",
                "complex_matrix complex_schur_decompose_t");
        define(
                table,
                "eigendecompose",
                ComplexDecompositions::eigen,
                "complex_matrix eigenvectors",
                "complex_vector eigenvalues");
        define(
                table,
                "eigendecompose_sym",
                ComplexDecompositions::hermitianEigen,
                "complex_matrix eigenvectors_sym",
                "complex_vector eigenvalues_sym");
        define(
                table,
                "svd",
                ComplexDecompositions::svd,
                "complex_matrix svd_U",
                "vector singular_values",
                "complex_matrix svd_V");
    }

    /** Defines a function that returns a tuple, and one for each of its fields, which are given by type and name. */
    private static void define(
            FunctionTable table, String name, Function<Value, List<Value>> decompose, String... fields) {
        String types = Arrays.stream(fields)
                .map(field -> field.substring(0, field.indexOf(' ')))
                .collect(Collectors.joining(", "));
        table.define(
                "tuple(" + types + ") " + name + "(complex_matrix)",
                call -> Value.tuple(decompose.apply(call.value(0))));
        for (int k = 0; k < fields.length; k++) {
            int field = k;
            table.define(
                    fields[k] + "(complex_matrix)",
                    call -> decompose.apply(call.value(0)).get(field));
        }
    }

    private static List<Value> schur(Value matrix) {
        Value u = normalised(Schur.unitary(matrix));
        Value t = ComplexValues.times(ComplexValues.adjoint(u), ComplexValues.times(matrix, u));
        return List.of(
                u,
                ComplexValues.matrix(t.rows(), t.rows(), (i, j) -> i <= j ? ComplexValues.at(t, i, j) : Complex.ZERO));
    }

    /** The eigenvectors of T come by back substitution, in which a gap of 0 counts as one of rounding's size. */
    private static List<Value> eigen(Value matrix) {
        List<Value> schur = schur(matrix);
        Value t = schur.get(1);
        int size = t.rows();
        Real tie = largest(t).times(Schur.TIE).plus(Double.MIN_NORMAL);
        Complex[][] x = new Complex[size][size];
        for (int k = 0; k < size; k++) {
            x[k][k] = Complex.ONE;
            for (int i = k - 1; i >= 0; i--) {
                Complex sum = Complex.ZERO;
                for (int j = i + 1; j <= k; j++) {
                    sum = sum.plus(ComplexValues.at(t, i, j).times(x[j][k]));
                }
                Complex gap = ComplexValues.at(t, k, k).minus(ComplexValues.at(t, i, i));
                x[i][k] = sum.over(Complex.select(
                        largest(ComplexValues.of(gap)).greaterThan(tie), gap, new Complex(tie, Real.ZERO)));
            }
        }
        Value vectors = ComplexValues.times(
                schur.get(0), ComplexValues.matrix(size, size, (i, j) -> i <= j ? x[i][j] : Complex.ZERO));
        return List.of(normalised(vectors), ComplexValues.generate(new int[] {size}, i -> {
            // A real matrix has eigenvalues that are exactly real.
            Complex value = ComplexValues.at(t, i, i);
            return matrix.hasParts()
                    ? value
                    : new Complex(value.re(), Real.select(value.im().abs().greaterThan(tie), value.im(), Real.ZERO));
        }));
    }

    private static List<Value> hermitianEigen(Value matrix) {
        MatrixChecks.square("the matrix", ComplexValues.re(matrix));
        Value asymmetry = ComplexValues.combine(matrix, ComplexValues.adjoint(matrix), Complex::minus);
        Checks.require(
                largest(asymmetry).atMost(ASYMMETRY),
                () -> "the matrix must be Hermitian: equal to the conjugate of its transpose");
        List<Value> schur = schur(matrix);
        return List.of(
                schur.get(0),
                MatrixValues.diagonal(ComplexValues.re(schur.get(1))).promotedTo(Type.COMPLEX));
    }

    /** V holds the eigenvectors of A* A, and U comes from A V by Gram-Schmidt. */
    private static List<Value> svd(Value matrix) {
        if (matrix.rows() < matrix.columns()) {
            List<Value> turned = svd(ComplexValues.adjoint(matrix));
            return List.of(turned.get(2), turned.get(1), turned.get(0));
        }
        int size = matrix.columns();
        Value ascending = normalised(Schur.unitary(ComplexValues.times(ComplexValues.adjoint(matrix), matrix)));
        Value v = ComplexValues.matrix(size, size, (i, j) -> ComplexValues.at(ascending, i, size - 1 - j));
        Value images = ComplexValues.times(matrix, v).transposed();
        Value values = Value.vector(size, j -> length(images.item(j)));
        List<Value> u = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            // Where the image is 0, any vector that is independent of the others completes the basis.
            Real vanishes = values.get(j).atMost(values.get(0).times(Schur.TIE));
            Value image = images.item(j);
            double frequency = j + 1;
            Value column = ComplexValues.generate(
                    image.axes(),
                    i -> Complex.select(
                            vanishes, Complex.polar(Real.ONE, Real.of(frequency * i)), ComplexValues.at(image, i)));
            for (Value earlier : u) {
                Value overlap = ComplexValues.product(
                        ComplexValues.conj(earlier), column, (a, b) -> Value.of(Products.dot(a, b)));
                column = ComplexValues.combine(
                        column, ComplexValues.combine(earlier, overlap, Complex::times), Complex::minus);
            }
            Real length = length(column);
            u.add(column.map(part -> part.over(length)));
        }
        return List.of(ComplexValues.matrix(matrix.rows(), size, (i, j) -> ComplexValues.at(u.get(j), i)), values, v);
    }

    /** Gives each column length 1, and makes its first entry that is not negligible real and positive. */
    private static Value normalised(Value matrix) {
        Value columns = matrix.transposed();
        Complex[] factors = new Complex[columns.rows()];
        for (int j = 0; j < factors.length; j++) {
            Real length = length(columns.item(j));
            Complex first = Complex.ONE;
            for (int i = matrix.rows() - 1; i >= 0; i--) {
                Complex entry = ComplexValues.at(matrix, i, j).over(length);
                first = Complex.select(entry.norm().greaterThan(NEGLIGIBLE_SQUARE), entry, first);
            }
            factors[j] = first.conj().over(first.abs().times(length));
        }
        return ComplexValues.matrix(
                matrix.rows(),
                matrix.columns(),
                (i, j) -> ComplexValues.at(matrix, i, j).times(factors[j]));
    }

    private static Real length(Value vector) {
        return Reductions.sumOfSquares(Value.of(vector.toReals())).sqrt();
    }

    /** Returns the largest absolute value of a real or an imaginary part, with no derivative. */
    private static Real largest(Value value) {
        return Arrays.stream(value.toReals()).map(part -> part.detach().abs()).reduce(Real.ZERO, Real::max);
    }
}
