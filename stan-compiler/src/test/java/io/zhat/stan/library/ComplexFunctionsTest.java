package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Density;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class ComplexFunctionsTest {
    private static final String FUNCTIONS = """
        real weigh(complex z) { return get_real(z) + 0.7 * get_imag(z); }
        real weigh(complex_matrix z) { return weigh(get_real(z)) + 0.7 * weigh(get_imag(z)); }
        real weigh(complex_vector z) { return weigh(to_matrix(z)); }
        real weigh(complex_row_vector z) { return weigh(to_matrix(z)); }
        real weigh(array[] complex z) { return weigh(to_vector(z)); }
        complex_matrix adjoint(complex_matrix z) { return conj(z)'; }
        complex_matrix product(complex_matrix a, complex_matrix b) {
          complex_matrix[rows(a), cols(b)] c = rep_matrix(0, rows(a), cols(b));
          for (i in 1:rows(a)) for (j in 1:cols(b)) for (k in 1:cols(a)) c[i, j] += a[i, k] * b[k, j];
          return c;
        }
        complex_matrix dft(int n) {
          complex_matrix[n, n] f;
          for (j in 1:n) for (k in 1:n) f[j, k] = polar(1, -2 * pi() * (j - 1) * (k - 1) / n);
          return f;
        }
        complex_matrix joined(tuple(complex_matrix, complex_matrix) schur) { return schur.1 * schur.2 * adjoint(schur.1); }
        complex_matrix joined(tuple(complex_matrix, complex_vector) eigen) { return diag_post_multiply(eigen.1, eigen.2) / eigen.1; }
        complex_matrix joined(tuple(complex_matrix, vector, complex_matrix) f) { return diag_post_multiply(f.1, f.2) * adjoint(f.3); }
        """;

    /** The two sides of each axis too, where a formula with an absolute value would lose its derivative. */
    @TestFactory
    Stream<DynamicTest> scalarFunctionsAgreeWithCommonsMathAndAreHolomorphic() {
        Map<String, UnaryOperator<Complex>> functions = new TreeMap<>();
        functions.put("exp(z)", Complex::exp);
        functions.put("log(z)", Complex::log);
        functions.put("sqrt(z)", Complex::sqrt);
        functions.put("sin(z)", Complex::sin);
        functions.put("cos(z)", Complex::cos);
        functions.put("tan(z)", Complex::tan);
        functions.put("asin(z)", Complex::asin);
        functions.put("acos(z)", Complex::acos);
        functions.put("atan(z)", Complex::atan);
        functions.put("sinh(z)", Complex::sinh);
        functions.put("cosh(z)", Complex::cosh);
        functions.put("tanh(z)", Complex::tanh);
        functions.put("log10(z)", z -> z.log().divide(Math.log(10)));
        functions.put("asinh(z)", z -> z.add(z.multiply(z).add(1).sqrt()).log());
        functions.put(
                "acosh(z)",
                z -> z.add(z.add(1).sqrt().multiply(z.subtract(1).sqrt())).log());
        functions.put(
                "atanh(z)",
                z -> z.add(1).log().subtract(Complex.ONE.subtract(z).log()).divide(2));
        functions.put(
                "z ^ (2 - 1i) + z ^ -3 + 2 ^ z",
                z -> z.pow(new Complex(2, -1)).add(z.pow(-3)).add(new Complex(2).pow(z)));
        functions.put(
                "(1 + 2i) / z - z * z + proj(z)",
                z -> new Complex(1, 2).divide(z).subtract(z.multiply(z)).add(z));
        double[][] points = {{0.3, 0.4}, {-1.7, 0.2}, {-0.2, -2.5}, {3, -1}, {0, 0.6}, {0, -0.6}};
        return functions.entrySet().stream()
                .map(function -> DynamicTest.dynamicTest(function.getKey(), () -> {
                    Density density = Probe.model("parameters { complex z; } model { complex w = " + function.getKey()
                                    + "; target += get_real(w) + 2 * get_imag(w); }")
                            .newDensity();
                    UnaryOperator<Complex> f = function.getValue();
                    for (double[] point : points) {
                        Complex z = new Complex(point[0], point[1]);
                        Complex slope = f.apply(z.add(1e-6))
                                .subtract(f.apply(z.subtract(1e-6)))
                                .divide(2e-6);
                        double[] gradient = new double[2];
                        assertThat(density.logDensity(point, gradient)).isCloseTo(weighed(f.apply(z)), within(1e-11));
                        assertThat(gradient)
                                .containsExactly(
                                        new double[] {weighed(slope), weighed(slope.multiply(Complex.I))},
                                        within(1e-6));
                    }
                }));
    }

    private static double weighed(Complex z) {
        return z.getReal() + 2 * z.getImaginary();
    }

    @TestFactory
    Stream<DynamicTest> scalarsAtTheirEdges() {
        return Probe.identities(FUNCTIONS, 1e-12, """
        sqrt(to_complex(-4 * s)) + sqrt(to_complex(-9, -0.0)) + sqrt(0i) === (2 * sqrt(s) - 3) * 1i
        {abs(3 + 4i), norm(s + 2i), arg(-1 + 0i), 1i == 1i, 1i != 1, 2 + 0i == 2} === {5, s ^ 2 + 4, pi(), 1, 1, 1}
        {0i ^ 0, 0i ^ 1.5, (s * 1i) ^ 2, tanh(800 + 1i)} === {1, 0i, -s ^ 2, 1}
        (1e200 + 1e200i) / (1e200i * s) === (1 - 1i) / s
        asinh(1e-20 * s + 0i) * 1e20 + atanh(1e-20i) * 1e20 === s + 1i
        """, 3);
    }

    @TestFactory
    Stream<DynamicTest> containersMeetTheirDefinitions() {
        return Probe.identities(FUNCTIONS, 1e-11, """
        to_complex(A, S) * to_complex(B, 2) === product(A + S * 1i, B + 2i)
        A * to_complex(v, w) + to_complex(S, A) * v === product(A, to_matrix(v + 1i * w)) + product(S + A * 1i, to_matrix(v))
        to_complex(r, 1) * to_complex(v, w) === sum((r' + 1i) .* (v + w * 1i))
        dot_product(v + 1i, w * 1i) + dot_self(v + 2i) === sum((v - 1i) .* w) * 1i + dot_self(v) + 12
        columns_dot_product(A * 1i, S + 1i)' + rows_dot_self(A + 1i) === diagonal(A' * (S * 1i - 1) + A * A' + 3)
        to_complex(B', 1) / to_complex(A, S) * to_complex(A, S) === B' + 1i
        (r + 1i) / (A * 1i) === (1 - r * 1i) / A
        1 / to_complex(v, w) + (v + 1i) ./ (w * 1i) === to_complex(v, -w) ./ (v ^ 2 + w ^ 2) + (1 - v * 1i) ./ w
        prod(v + 1i) + trace(A * 1i) === (v[1] + 1i) * (v[2] + 1i) * (v[3] + 1i) + 1i * trace(A)
        append_row(1, cumulative_sum(-(v + 1i)))[{1, 3}] === [1, -v[1] - v[2] - 2i]'
        append_array({s}, to_array_1d(rep_matrix([1i, 2]', 2))) === {s, 1i, 2, 1i, 2}
        add_diag(block(A * 1i, 1, 1, 2, 2), 2) - diag_matrix(head(reverse(v * 1i), 2)) === 1i * add_diag(A[1:2, 1:2], -v[{3, 2}]) + 2 * I[1:2, 1:2]
        abs(to_complex(v, w)) + get_real(v) + get_imag(w) === hypot(v, w) + v
        append_array(dims({v * 1i}), {size(A * 1i), num_elements({1i, 2}), rows(r * 1i), cols(B * 1i)}) === {1, 3, 1, 9, 2, 1, 5}
        """, 3);
    }

    @TestFactory
    Stream<DynamicTest> fourierTransformsOfAnyLengthAreTheirSums() {
        return Probe.identities(FUNCTIONS, 1e-11, """
        fft(to_complex(v, w)) + fft(w) === dft(n) * to_complex(v + w, w)
        inv_fft(to_complex(v, w)) === conj(dft(n)) * to_complex(v, w) / n
        fft2(B + 1i) === dft(n) * (B + 1i) * dft(n + 2)
        inv_fft2(fft2(B * 1i)) === B * 1i
        """, 1, 4, 7);
    }

    @TestFactory
    Stream<DynamicTest> decompositionsGiveTheirMatrixBack() {
        return Probe.identities(FUNCTIONS, 1e-8, """
        joined(complex_schur_decompose(to_complex(A, L))) === to_complex(A, L)
        joined(eigendecompose(A)) + joined(eigendecompose(to_complex(A, L))) === to_complex(2 * A, L)
        joined(eigendecompose_sym(to_complex(S, A - A'))) === to_complex(S, A - A')
        joined(svd(to_complex(B, B ^ 2))) === to_complex(B, B ^ 2)
        eigenvectors(S) + rep_matrix(eigenvalues(S), n) === eigenvectors_sym(S) + rep_matrix(eigenvalues_sym(S), n) + 0i
        singular_values(B * 1i) === singular_values(B)
        eigenvalues(s * [[0, 1, 0], [0, 0, 1], [1, 0, 0]]) === s * [polar(1, -2 * pi() / 3), polar(1, 2 * pi() / 3), 1]'
        eigenvalues([[1, s], [0, 1]]) + eigenvalues([[0, 0], [0, 0]]) === [1, 1]' + 0i
        adjoint(svd_U([[1i, 0], [0, 0], [1, 0]])) * svd_U([[1i, 0], [0, 0], [1, 0]]) === [[1, 0], [0, 1]] + 0i
        qr_thin(B').1 * qr_thin(B').2 + qr(B').1 * qr(B').2 === 2 * B'
        diag_post_multiply(svd(B).1, svd(B).2) * svd(B).3' === B
        diag_post_multiply(eigendecompose_sym(S).1, eigendecompose_sym(S).2) * eigendecompose_sym(S).1' === S
        csr_to_dense_matrix(n + 1, n, csr_extract(D).1, csr_extract(D).2, csr_extract(D).3) === D
        """, 4);
    }

    @TestFactory
    Stream<DynamicTest> invalidArgumentsAreNamed() {
        return Probe.table(
                """
        eigenvalues(B) === must be square
        eigenvalues(A * not_a_number()) === must be finite
        eigenvalues_sym(S * 1i) === must be Hermitian
        (B * 1i) / A === the size of the divisor (3) must equal that of the dividend (5)
        to_complex(A, B) === the sizes [3, 3] and [3, 5] must be equal
        """,
                (expression, message) ->
                        assertThat(Probe.complaint(FUNCTIONS, expression)).contains(message));
    }
}
