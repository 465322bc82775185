package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class ContainerFunctionsTest {
    /** Size 3 runs as formulas, and size 18 as operators on the vector loops. */
    @TestFactory
    Stream<DynamicTest> linearAlgebraMeetsItsDefinitions() {
        return Probe.identities("", 1e-9, """
                A * B === product(A, B)
                D * B === product(D, B)
                A * D' === product(A, D')
                D * v === product(D, to_matrix(v))
                r * D' === product(to_matrix(r), D')
                crossprod(B) === product(B', B)
                A * (A \\ B) === B
                r / A * A === r
                inverse(A) * A === I
                cholesky_decompose(S) * cholesky_decompose(S)' === S
                L * mdivide_left_tri_low(L, B) === B
                mdivide_right_tri_low(B', L) * L === B'
                S * mdivide_left_spd(S, v) === v
                mdivide_right_spd(r, S) * S === r
                inverse_spd(S) === inverse(S)
                chol2inv(L) === inverse(L * L')
                log_determinant(A) === sum(log(singular_values(A)))
                determinant(L[sort_indices_desc(one_hot_array(n, 2))]) === -prod(diagonal(L))
                diag_post_multiply(eigenvectors_sym(S), eigenvalues_sym(S)) * eigenvectors_sym(S)' === S
                eigenvalues_sym(S) === sort_asc(singular_values(S))
                qr_thin_Q(B') * qr_thin_R(B') === B'
                qr_thin_R(B') === cholesky_decompose(B * B')'
                qr_Q(B) * qr_R(B) === B
                qr_Q(B') * qr_R(B') + tcrossprod(qr_Q(B'))[:, 1:n] === B' + identity_matrix(n + 2)[:, 1:n]
                diag_post_multiply(svd_U(B), singular_values(B)) * svd_V(B)' === B
                generalized_inverse(B) === B' / (B * B')
                matrix_exp(S) === diag_post_multiply(eigenvectors_sym(S), exp(eigenvalues_sym(S))) * eigenvectors_sym(S)'
                scale_matrix_exp_multiply(-1, A, matrix_exp_multiply(A, B)) === B
                """, 3, 18);
    }

    @TestFactory
    Stream<DynamicTest> containersAreRearrangedAsInStan() {
        return Probe.identities("", 1e-12, """
                to_vector(A[1:2, 1:2]) === [A[1, 1], A[2, 1], A[1, 2], A[2, 2]]'
                to_array_1d(to_array_2d(A[1:2, 1:2])) === {A[1, 1], A[1, 2], A[2, 1], A[2, 2]}
                to_matrix({s, 2, 3, 4, 5, 6}, 2, 3) === [[s, 3, 5], [2, 4, 6]]
                to_matrix({s, 2, 3, 4, 5, 6}, 2, 3, 0) === [[s, 2, 3], [4, 5, 6]]
                rep_matrix(v, 2) + rep_matrix(r, 2)' === append_col(v + r', v + r')
                append_row(r, A)[2:] === A
                append_array(rep_array(v, 1), reverse({w, v})) === {v, v, w}
                append_row(head(v, 1), append_row(segment(v, 2, 1), tail(v, 1))) === v
                block(B, 2, 3, 2, 2) + sub_col(B, 2, 1, 2) * sub_row(B, 1, 2, 2) === B[2:3, 3:4] + B[2:3, 1] * B[1, 2:3]
                col(B, 4) * row(B, 2) === B[:, 4] * B[2]
                add_diag(A, v) === A + diag_matrix(v)
                symmetrize_from_lower_tri(L) === L + L' - diag_matrix(diagonal(L))
                sort_desc({s, 7, -s, 0}) === {7, s, 0, -s}
                {rank([3, s, 2], 1), size(B), num_elements({v, w}), cols(r), rows(r)} === {2, 15, 6, 3, 1}
                linspaced_vector(3, 1, 2) + one_hot_vector(3, 2) + uniform_simplex(3) * 3 === [2, 3.5, 3]'
                quantile([4, 1, 2], {0.25, 1}) === {1.5, 4}
                csr_to_dense_matrix(2, 3, v, {1, 3, 2}, {1, 3, 4}) === [[v[1], 0, v[2]], [0, v[3], 0]]
                csr_matrix_times_vector(4, n, csr_extract_w(D), csr_extract_v(D), csr_extract_u(D), v) === D * v
                """, 3);
    }

    @TestFactory
    Stream<DynamicTest> reductionsAndSpecialProductsMeetTheirDefinitions() {
        return Probe.identities("", 1e-11, """
                log_sum_exp(v + 1000) === 1000 + log(sum(exp(v)))
                log_sum_exp({s, negative_infinity(), negative_infinity()}) === s
                softmax(v + 1000) + log_softmax(v) === exp(v) / sum(exp(v)) + v - log(sum(exp(v)))
                log_mix([0.3, 0.7], [s, 2]) === log(0.3 * exp(s) + 0.7 * exp(2))
                {sd(v), max(v) + min(v)} === {distance(v, rep_vector(mean(v), 3)) / sqrt(2), sum(v) - sort_asc(v)[2]}
                {norm1([s, -2]), norm2([s, -2])} === {s + 2, hypot(s, 2)}
                cumulative_sum(v) === [v[1], v[1] + v[2], sum(v)]'
                w .^ v ./ w === exp((v - 1) .* log(w))
                rows_dot_product(A, S) + columns_dot_self(A)' === diagonal(A * S' + A' * A)
                quad_form(A, B) + quad_form_sym(S, B) === B' * (A + S) * B
                quad_form_diag(A, v) + diag_pre_multiply(v, A) === diag_matrix(v) * A * add_diag(I, v)
                trace_quad_form(A, B) + trace_gen_quad_form(S, A, L) === trace(B' * A * B) + trace(S * L' * A * L)
                multiply_lower_tri_self_transpose(L + [[0, 1, 1], [0, 0, 1], [0, 0, 0]]) === L * L'
                matrix_power(A, 5) === A * A * A * A * A
                matrix_exp([[0, 9 * s], [-9 * s, 0]]) === [[cos(9 * s), sin(9 * s)], [-sin(9 * s), cos(9 * s)]]
                generalized_inverse([[1, 0], [0, 0]]) + generalized_inverse([[1, 2], [2, 4]]) === [[26, 2], [2, 4]] / 25
                gp_exp_quad_cov({v, w}, s, 2)[1] === s ^ 2 * [1, exp(-dot_self(v - w) / 8)]
                gp_exponential_cov({v}, {w, v}, s, {1, 2, 3}) === s ^ 2 * [[exp(-norm2((v - w) ./ [1, 2, 3]')), 1]]
                gp_matern32_cov({0, 2}, 3, s)[2, 1] === 9 * (1 + sqrt(12) / s) * exp(-sqrt(12) / s)
                gp_matern52_cov({0, 2}, 3, s)[2, 1] === 9 * (1 + sqrt(20) / s + 20 / (3 * s ^ 2)) * exp(-sqrt(20) / s)
                gp_periodic_cov({0, 2}, 3, s, 5)[2] === 9 * [exp(-2 * (sin(0.4 * pi()) / s) ^ 2), 1]
                gp_dot_prod_cov({v, w}, s) === crossprod(append_col(v, w)) + s ^ 2
                lower_upper_bound_constrain(v, -1, s) === (s + 1) * inv_logit(v) - 1
                offset_multiplier_unconstrain(B, 2, s) === (B - 2) / s
                simplex_constrain([s]') === softmax([s, -s]' / sqrt(2))
                simplex_unconstrain(simplex_constrain({v, w})) === {v, w}
                stochastic_column_unconstrain(stochastic_column_constrain(B)) === B
                sum_to_zero_unconstrain(sum_to_zero_constrain(B)) === B
                corr_matrix_unconstrain(corr_matrix_constrain(v, 3)) === v
                """, 3);
    }

    @TestFactory
    Stream<DynamicTest> invalidArgumentsAreNamed() {
        return Probe.table(
                """
                B * A === the columns of the left factor (5) must equal the rows of the right one (3)
                A + B === the sizes [3, 3] and [3, 5] must be equal
                cholesky_decompose(A) === must be symmetric
                cholesky_decompose(-S) === is not positive definite
                cholesky_decompose(rep_matrix(s, 20, 20) - identity_matrix(20)) === is not positive definite
                inverse(B) === must be square
                segment(v, 3, 2) === items 3 to 4 are asked for, but the range is 1 to 3
                rep_vector(s, -1) === is negative
                csr_to_dense_matrix(2, 3, v, {1, 4, 2}, {1, 3, 4}) === v[2] is 4, but must be between 1 and 3
                gp_exp_quad_cov({v, w}, 1, {1, -s, 1}) === the length scale[2] is -1.3
                fft(A) === fft cannot take (matrix)
                """,
                (expression, message) ->
                        assertThat(Probe.complaint("", expression)).contains(message));
    }
}
