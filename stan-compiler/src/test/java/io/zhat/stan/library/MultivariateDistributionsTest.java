package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.diagnostics.Samples;
import io.zhat.model.Constrainer;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.stan.StanModel;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class MultivariateDistributionsTest {
    private static final int DRAWS = 5_000;

    private static final String FUNCTIONS = """
            real gauss(vector x, matrix covariance) {
              return -0.5 * (log_determinant(2 * pi() * covariance) + x' * (covariance \\ x));
            }
            real two_steps(matrix y, matrix f, matrix g, matrix noise, matrix drift, vector start) {
              matrix[3, 3] first = g * g' + drift;
              matrix[3, 3] cross = f' * g * first * f;
              return gauss(to_vector(y) - append_row(f' * g * start, f' * g * g * start), append_row(
                  append_col(f' * first * f + noise, cross'),
                  append_col(cross, f' * (g * first * g' + drift) * f + noise)));
            }
            matrix chain(real x) { return [[inv_logit(x), inv_logit(-x)], [0.3, 0.7]]; }
            matrix pair(matrix log_omega, real x) {
              return ([0.4, 0.6]' .* exp(log_omega[:, 1])) * exp(log_omega[:, 2])' .* chain(x);
            }
            """;

    /** The right sides have their constants from the univariate distributions, or from the volume of a set. */
    @TestFactory
    Stream<DynamicTest> densitiesMeetTheirDefinitions() {
        return Probe.identities(FUNCTIONS, 1e-10, """
                multi_normal_lpdf({v, w} | r, S) === gauss(v - r', S) + gauss(w - r', S)
                multi_normal_prec_lpdf(v | {w, v}, S) === gauss(v - w, inverse(S)) + gauss(v - v, inverse(S))
                multi_normal_cholesky_lpdf(v | w, L) === gauss(v - w, L * L')
                multi_normal_lpdf({D[1], D[2], D[3], D[4], D[1]} | v, S) === multi_normal_lpdf({D[1], D[2], D[3], D[4], D[1]} | rep_array(v, 5), S)
                multi_student_t_lpdf([s]' | 3 * s, [1]', [[4]]) === student_t_lpdf(s | 3 * s, 1, 2)
                multi_student_t_cholesky_lpdf(v | 1e12, w, L) === gauss(v - w, L * L')
                multi_gp_lpdf(A[1:2] | S, w[1:2]) === gauss(A[1]', S / w[1]) + gauss(A[2]', S / w[2])
                gaussian_dlm_obs_lpdf(B[:, 1:2] | L, A, w, S, v, I) === two_steps(B[:, 1:2], L, A, diag_matrix(w), S, v)
                lkj_corr_lpdf(corr_matrix_constrain(v, 3) | 1) === -log(pi() ^ 2 / 2)
                lkj_corr_lpdf([[1, s - 1], [s - 1, 1]] | s) === beta_lpdf(s / 2 | s, s) - log(2)
                lkj_corr_cholesky_lpdf([[1, 0, 0], [0.6, 0.8, 0], [0, 0.6, 0.8]] | s) === lkj_corr_lpdf([[1, 0.6, 0], [0.6, 1, 0.48], [0, 0.48, 1]] | s) + log(0.8)
                wishart_lpdf([[s]] | 3 * s, [[2]]) === gamma_lpdf(s | 1.5 * s, 0.25)
                inv_wishart_lpdf(S | 3 * s, L * L') === wishart_lpdf(inverse_spd(S) | 3 * s, chol2inv(L)) - 4 * log_determinant(S)
                wishart_cholesky_lpdf(L[1:2, 1:2] | 4, s * I[1:2, 1:2]) === normal_lpdf(L[2, 1] | 0, s) + gamma_lpdf(square(diagonal(L)[1:2]) | [2, 1.5], 0.5 / s ^ 2) + log(4 * L[1, 1] * L[2, 2])
                dirichlet_lpdf([0.2, 0.3, 0.5]' | w) === beta_lpdf(0.2 | w[1], w[2] + w[3]) + beta_lpdf(0.375 | w[2], w[3]) - log(0.8)
                dirichlet_lpdf({softmax(v), w / sum(w)} | w) === dirichlet_lpdf(softmax(v) | w) + dirichlet_lpdf(w / sum(w) | w)
                categorical_lpmf({1, 3, 1} | w / sum(w)) === log(w[1] ^ 2 * w[3] / sum(w) ^ 3)
                categorical_logit_lpmf(2 | v) === log(exp(v[2]) / sum(exp(v)))
                multinomial_lpmf({2, 0, 5} | [s / 2, 0, 1 - s / 2]') === binomial_lpmf(2 | 7, s / 2)
                multinomial_logit_lpmf({2, 5} | [s, 0]') === binomial_logit_lpmf(2 | 7, s)
                dirichlet_multinomial_lpmf({2, 5} | w[1:2]) === beta_binomial_lpmf(2 | 7, w[1], w[2])
                ordered_logistic_lpmf({1, 2, 3} | v, [0, s]') === log(inv_logit(-v[1]) * (inv_logit(s - v[2]) - inv_logit(-v[2])) * inv_logit(v[3] - s))
                ordered_probit_lpmf({1, 2, 3} | v, [0, s]') === log(Phi(-v[1]) * (Phi(s - v[2]) - Phi(-v[2])) * Phi(v[3] - s))
                ordered_probit_lpmf(2 | -50, [s, 9]') === std_normal_lccdf(50 + s)
                normal_id_glm_lpdf(v | A, s, w, w) === normal_lpdf(v | A * w + s, w)
                bernoulli_logit_glm_lpmf({0, 1, 1, 0} | D, s, v) === bernoulli_logit_lpmf({0, 1, 1, 0} | D * v + s)
                binomial_logit_glm_lpmf({0, 1, 2} | 4, r, w, v) === binomial_logit_lpmf({0, 1, 2} | 4, r * v + w)
                poisson_log_glm_lpmf({0, 1, 2} | r, s, v) === poisson_log_lpmf({0, 1, 2} | r * v + s)
                neg_binomial_2_log_glm_lpmf(2 | A, w, v, s) === neg_binomial_2_log_lpmf(2 | A * v + w, s)
                ordered_logistic_glm_lpmf({1, 2, 3} | A, v, [0, s]') === ordered_logistic_lpmf({1, 2, 3} | A * v, [0, s]')
                categorical_logit_glm_lpmf({3, 1} | A[1:2], v, S) === log_softmax(v + (A[1] * S)')[3] + log_softmax(v + (A[2] * S)')[1]
                hmm_marginal(A[1:2, 1:2], chain(s), [0.4, 0.6]') === log(sum(pair(A[1:2, 1:2], s)))
                hmm_hidden_state_prob(A[1:2, 1:2], chain(s), [0.4, 0.6]')[:, 1] === pair(A[1:2, 1:2], s) * [1, 1]' / sum(pair(A[1:2, 1:2], s))
                """, 3);
    }

    /**
     * If draws x follow p, and q is normalised like p, then q(x) / p(x) has the mean 1. Here q is p with @ changed from 1
     * to 1.1. Each mean must be within 4.5 standard errors.
     */
    @TestFactory
    Stream<DynamicTest> drawsFollowTheirDensities() {
        return Probe.table("""
                vector[3] x === multi_normal(@ * v, S / @)
                vector[3] x === multi_normal_cholesky(@ * v, L / @)
                vector[3] x === multi_student_t(4 * @, @ * v, S / @)
                vector[3] x === multi_student_t_cholesky(4 * @, @ * v, L / @)
                matrix[3, 3] x === wishart(6 * @, S / @)
                matrix[3, 3] x === wishart_cholesky(6 * @, L)
                matrix[3, 3] x === inv_wishart(6 * @, S * @)
                matrix[3, 3] x === inv_wishart_cholesky(6 * @, L)
                matrix[4, 4] x === lkj_corr(#4, #2 * @)
                matrix[4, 4] x === lkj_corr_cholesky(#4, #2 * @)
                vector[3] x === dirichlet(exp(@ * v))
                int x === categorical(softmax(@ * v))
                int x === categorical_logit(@ * v)
                int x === ordered_logistic(@, [0, 2 * @]')
                int x === ordered_probit(@, [0, 2 * @]')
                array[3] int x === multinomial(softmax(@ * v)#, 9#)
                array[3] int x === multinomial_logit(@ * v#, 9#)
                array[3] int x === dirichlet_multinomial(exp(@ * v)#, 9#)
                array[3] int x === bernoulli_logit_glm(S, v, @ * v)
                """, (declaration, distribution) -> {
            // What stands between two # is an argument of the _rng function only.
            String density = distribution
                    .replaceAll("#.*#", "")
                    .replaceFirst("\\(", declaration.contains("int") ? "_lpmf(x | " : "_lpdf(x | ");
            String draw =
                    distribution.replace("#", "").replaceFirst("\\(", "_rng(").replace("@", "1.0");
            assertMeanIsOne(declaration + " = " + draw + "; real ratio = exp(" + density.replace("@", "1.1") + " - "
                    + density.replace("@", "1.0") + ");");
        });
    }

    @Test
    void hiddenPathsHaveTheSmoothedProbabilities() {
        assertMeanIsOne("""
                matrix[2, 2] moves = [[0.9, 0.1], [0.3, 0.7]];
                real ratio = (hmm_latent_rng(S[1:2], moves, [0.4, 0.6]')[1] == 1)
                    / hmm_hidden_state_prob(S[1:2], moves, [0.4, 0.6]')[1, 1];
                """);
    }

    @TestFactory
    Stream<DynamicTest> invalidArgumentsAreNamed() {
        return Probe.table(
                """
                multi_normal_lpdf(v | w[1:2], S) === the size of the location (2) must equal that of the matrix (3)
                multi_normal_cholesky_lpdf(v | w, S) === must be lower triangular
                categorical_lpmf({1, 4} | softmax(v)) === the variate[2] is 4, but must be between 1 and 3
                categorical_lpmf(1 | w) === must be a simplex
                ordered_logistic_lpmf(1 | 0, [s, 0]') === the cut point[2] is 0, but must be greater
                wishart_lpdf(S | s, S) === must be more than 2
                lkj_corr_lpdf(S | 2) === must be 1
                """,
                (expression, message) ->
                        assertThat(Probe.complaint("", expression)).contains(message));
    }

    private static void assertMeanIsOne(String generated) {
        StanModel model = Probe.model("""
                transformed data {
                  vector[3] v = [1, -0.5, 0.3]';
                  matrix[3, 3] L = [[1, 0, 0], [0.8, 0.6, 0], [-0.5, 0.9, 1.2]];
                  matrix[3, 3] S = L * L';
                }
                generated quantities {
                """ + generated + "}");
        Constrainer constrainer = model.newConstrainer();
        RandomStream random = RandomStream.of(1, generated, 0);
        double[] values =
                new double[model.variables().stream().mapToInt(Variable::size).sum()];
        double[] ratios = new double[DRAWS];
        for (int i = 0; i < DRAWS; i++) {
            constrainer.constrain(new double[0], random, values);
            ratios[i] = values[values.length - 1];
        }
        double error = Math.sqrt(Samples.variance(ratios) / DRAWS);
        assertThat(error).isStrictlyBetween(0.0, 0.02);
        assertThat(Samples.mean(ratios)).isCloseTo(1, within(4.5 * error));
    }
}
