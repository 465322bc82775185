package io.zhat.stan.library.complex;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.TapeOperator;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The complex Schur decomposition A = U T U* of a constant matrix, by a reduction to Hessenberg form and the shifted QR
 * algorithm (Golub and Van Loan, Matrix Computations, section 7.5). The eigenvalues on the diagonal of T ascend by their
 * real parts, and then by their imaginary parts, so that U is a smooth function of A wherever they differ.
 */
final class Schur {
    /** Two or three sweeps for each eigenvalue are usual. */
    private static final int SWEEPS_PER_EIGENVALUE = 100;
    /** After this many sweeps with no deflation, another shift breaks the cycle that a permutation matrix causes. */
    private static final int SWEEPS_BEFORE_EXCEPTIONAL_SHIFT = 10;
    /** Eigenvalues that are this close, relative to the matrix, differ only by rounding. */
    static final double TIE = 1e-13;

    private final int size;
    private final Complex[][] t;
    private final Complex[][] u;
    private final double norm;

    private Schur(Value matrix) {
        size = matrix.rows();
        t = new Complex[size][size];
        u = new Complex[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                t[i][j] = ComplexValues.at(matrix, i, j);
                u[i][j] = i == j ? Complex.ONE : Complex.ZERO;
            }
        }
        norm = Arrays.stream(matrix.toDoubles()).reduce(0, StrictMath::hypot);
        Checks.finite("the norm of the matrix", Real.of(norm));
        reduceToHessenberg();
        iterate();
        sort();
    }

    /** Returns U, with its derivative, up to a phase in each column. */
    static Value unitary(Value matrix) {
        int size = MatrixChecks.square("the matrix", ComplexValues.re(matrix));
        Value complex = matrix.promotedTo(Type.COMPLEX);
        return complex.like(MatrixValues.apply(new TapeOperator(complex.size(), new Linearised(size)), complex)::get);
    }

    /** U0 (I + L - L*), which has the value and the first derivative of U. It is a record so that equal calls are merged. */
    private record Linearised(int size) implements UnaryOperator<Real[]> {
        @Override
        public Real[] apply(Real[] inputs) {
            Value matrix = ComplexValues.matrix(
                    size, size, (i, j) -> new Complex(inputs[i * size + j], inputs[(size + i) * size + j]));
            Schur schur = new Schur(matrix.map(x -> Real.of(x.value())));
            Value start = ComplexValues.matrix(size, size, (i, j) -> schur.u[i][j]);
            Complex[][] lower = schur.rotation(ComplexValues.times(
                    ComplexValues.adjoint(start), ComplexValues.times(matrix.map(x -> x.minus(x.value())), start)));
            return ComplexValues.times(
                            start,
                            ComplexValues.matrix(
                                    size,
                                    size,
                                    (i, j) -> i == j
                                            ? Complex.ONE
                                            : i > j
                                                    ? lower[i][j]
                                                    : lower[j][i].conj().negate()))
                    .toReals();
        }
    }

    /** Returns the strictly lower L for which E + T L - L T is upper triangular. Tied eigenvalues get no rotation. */
    private Complex[][] rotation(Value e) {
        Complex[][] lower = new Complex[size][size];
        for (int j = 0; j < size; j++) {
            for (int i = size - 1; i > j; i--) {
                Complex sum = ComplexValues.at(e, i, j);
                for (int k = i + 1; k < size; k++) {
                    sum = sum.plus(t[i][k].times(lower[k][j]));
                }
                for (int k = 0; k < j; k++) {
                    sum = sum.minus(lower[i][k].times(t[k][j]));
                }
                Complex gap = t[j][j].minus(t[i][i]);
                lower[i][j] = modulus(gap) <= TIE * norm ? Complex.ZERO : sum.over(gap);
            }
        }
        return lower;
    }

    private void reduceToHessenberg() {
        for (int j = 0; j < size - 2; j++) {
            for (int i = size - 2; i > j; i--) {
                rotate(i, t[i][j], t[i + 1][j]);
                t[i + 1][j] = Complex.ZERO;
            }
        }
    }

    private void iterate() {
        int sweeps = 0;
        int last = size - 1;
        while (last > 0) {
            int first = last;
            while (first > 0 && modulus(t[first][first - 1]) > Math.ulp(norm)) {
                first--;
            }
            if (first > 0) {
                t[first][first - 1] = Complex.ZERO;
            }
            if (first == last) {
                last--;
                sweeps = 0;
                continue;
            }
            Checks.require(++sweeps <= SWEEPS_PER_EIGENVALUE, () -> "the eigenvalues do not converge");
            Complex shift = sweeps % SWEEPS_BEFORE_EXCEPTIONAL_SHIFT == 0
                    ? t[last][last].plus(new Complex(t[last][last - 1].abs(), t[last][last - 1].abs()))
                    : wilkinsonShift(last);
            rotate(first, t[first][first].minus(shift), t[first + 1][first]);
            for (int i = first + 1; i < last; i++) {
                rotate(i, t[i][i - 1], t[i + 1][i - 1]);
                t[i + 1][i - 1] = Complex.ZERO;
            }
        }
    }

    /** Returns the eigenvalue of the last 2 by 2 block that is nearer to its last entry. */
    private Complex wilkinsonShift(int last) {
        Real scale = Real.of(norm);
        Complex half = t[last - 1][last - 1].minus(t[last][last]).over(scale.times(2));
        Complex root = half.times(half)
                .plus(t[last - 1][last].over(scale).times(t[last][last - 1].over(scale)))
                .sqrt();
        Complex step = modulus(half.plus(root)) < modulus(half.minus(root)) ? half.plus(root) : half.minus(root);
        return t[last][last].plus(step.times(scale));
    }

    /** Swaps neighbours on the diagonal by rotating the eigenvector of the second into the first place. */
    private void sort() {
        for (int next = 1; next < size; next++) {
            for (int i = next - 1; i >= 0; i--) {
                Complex gap = t[i + 1][i + 1].minus(t[i][i]);
                double ascent = Math.abs(gap.re().value()) > TIE * norm
                        ? gap.re().value()
                        : gap.im().value();
                if (ascent >= -TIE * norm) {
                    break;
                }
                rotate(i, t[i][i + 1], gap);
                t[i + 1][i] = Complex.ZERO;
            }
        }
    }

    /** Applies the Givens rotation of the axes i and i + 1 that takes (a, b) to a multiple of (1, 0). */
    private void rotate(int i, Complex a, Complex b) {
        if (modulus(b) == 0) {
            return;
        }
        Real length = Real.of(StrictMath.hypot(modulus(a), modulus(b)));
        Complex c = a.over(length);
        Complex s = b.over(length);
        for (int k = 0; k < size; k++) {
            Complex upper = t[i][k];
            t[i][k] = c.conj().times(upper).plus(s.conj().times(t[i + 1][k]));
            t[i + 1][k] = c.times(t[i + 1][k]).minus(s.times(upper));
        }
        for (Complex[][] matrix : List.of(t, u)) {
            for (Complex[] row : matrix) {
                Complex left = row[i];
                row[i] = left.times(c).plus(row[i + 1].times(s));
                row[i + 1] = row[i + 1].times(c.conj()).minus(left.times(s.conj()));
            }
        }
    }

    private static double modulus(Complex z) {
        return z.abs().value();
    }
}
