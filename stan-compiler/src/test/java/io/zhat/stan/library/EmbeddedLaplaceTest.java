package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Constrainer;
import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.stan.StanModel;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class EmbeddedLaplaceTest {
    /** {@code by_hand} runs Newton's method in Stan, on a likelihood whose derivatives are written out. */
    private static final String FUNCTIONS = """
            matrix given(matrix K) { return K; }
            matrix scaled(tuple(real, matrix) parts) { return parts.1 * parts.2; }
            real noisy(vector x, vector y, real sigma) { return normal_lpdf(y | x, sigma); }
            real mixed(vector x, vector y, matrix L) { return multi_normal_cholesky_lpdf(y | x, L); }
            real counts(vector x, array[] int y, vector m) { return poisson_log_lpmf(y | x + m); }
            real dispersed(vector x, array[] int y, array[] int g, real eta, vector m) {
              return neg_binomial_2_lpmf(y | exp(x[g] + m[g]), eta);
            }
            real binary(vector x, array[] int y, vector m) { return bernoulli_lpmf(y | inv_logit(x + m)); }
            real probit(vector x, real unused) { return std_normal_lcdf(x[1]) + std_normal_lccdf(x[1]); }
            real robust(vector x, vector y, real sigma) { return student_t_lpdf(y | 3, x, sigma); }
            real pairs(vector x, vector y) { return normal_lpdf(y | x[{1, 3}], exp(x[{2, 4}])); }
            real positive(vector x, real shape) { return gamma_lpdf(x | shape + 1, 1); }
            real part(array[] real x, int start, int end) { return -sum(x); }
            real summed(vector x, int grain) { return reduce_sum(part, to_array_1d(x), grain); }
            real by_hand(vector y, vector m, matrix K) {
              vector[rows(K)] x = rep_vector(0, rows(K));
              for (i in 1:12) x += add_diag(inverse(K), exp(x + m)) \\ (y - exp(x + m) - K \\ x);
              return sum(y .* (x + m) - exp(x + m) - lgamma(y + 1)) - 0.5 * x' * (K \\ x)
                  - 0.5 * log_determinant(add_diag(diag_post_multiply(K, exp(x + m)), 1));
            }
            """;

    @TestFactory
    Stream<DynamicTest> normalLikelihoodsAreExact() {
        return Probe.identities(FUNCTIONS, 1e-8, """
                laplace_marginal(noisy, (v, s), 1, given, (S,)) === multi_normal_lpdf(v | 0 * v, add_diag(S, s ^ 2))
                laplace_marginal(noisy, (v, s), 1, given, (w * w',)) === multi_normal_lpdf(v | 0 * v, add_diag(w * w', s ^ 2))
                laplace_marginal(mixed, (v, L), n, scaled, ((s, S),)) === multi_normal_lpdf(v | 0 * v, s * S + L * L')
                """, 3);
    }

    /** At this size the likelihood holds an operator, whose higher derivatives are differences. */
    @Test
    void aLikelihoodWithAnOperator() {
        Probe.compiled(FUNCTIONS, "laplace_marginal(mixed, (v, L), n, given, (S,))", 26)
                .assertEquals(Probe.compiled("", "multi_normal_lpdf(v | 0 * v, S + L * L')", 26), 1e-7);
    }

    @TestFactory
    Stream<DynamicTest> otherLikelihoodsMatchNewtonsMethodAndEachOther() {
        return Probe.identities(FUNCTIONS, 1e-8, """
                laplace_marginal(counts, ({3, 0, 1, 2}, v), 1, given, (S,)) === by_hand([3, 0, 1, 2]', v, S)
                laplace_marginal_tol_poisson_log_lpmf({3, 0, 1, 2} | {2, 1, 3, 4}, v, 2, given, (S,), generate_laplace_options(w)) === by_hand([0, 3, 1, 2]', v, S)
                laplace_marginal_bernoulli_logit_lpmf({1, 0, 1, 1} | {1, 2, 3, 4}, v, 1, given, (S,)) === laplace_marginal(binary, ({1, 0, 1, 1}, v), 1, given, (S,))
                laplace_marginal_neg_binomial_2_log_lpmf({900, 0, 4} | {1, 3, 3}, s, v, 1, given, (S,)) === laplace_marginal(dispersed, ({900, 0, 4}, {1, 3, 3}, s, v), 1, given, (S,))
                laplace_marginal(probit, (s,), 1, given, ([[s]],)) === log(0.25) - 0.5 * log1p(4 * s / pi())
                laplace_marginal(robust, (v + 3, s / 3), 1, given, (S,)) === laplace_marginal(robust, (v + 3, s / 3), 4, given, (S,))
                laplace_marginal(pairs, (v[1:2] + 1,), 2, given, (S / 3,)) === laplace_marginal(pairs, (v[1:2] + 1,), 4, given, (S / 3,))
                laplace_marginal_tol(positive, (2.0,), 1, given, ([[s]],), generate_laplace_options([3]')) === gamma_lpdf((sqrt(s ^ 2 + 8 * s) - s) / 2 | 3, 1) - (sqrt(s ^ 2 + 8 * s) - s) ^ 2 / (8 * s) - 0.5 * log1p(8 * s / (sqrt(s ^ 2 + 8 * s) - s) ^ 2)
                """, 4);
    }

    @Test
    void aDistributionStatementTakesAFunction() {
        String start = "functions { matrix prior(real r) { return [[exp(r)]]; } } parameters { real r; } model { ";
        Density stated = Probe.model(start + "{2} ~ laplace_marginal_poisson_log({1}, [r]', 1, prior, (r,)); }")
                .newDensity();
        // With the mean log 2 the mode is 0, where the curvature is 2.
        assertThat(stated.logDensity(new double[] {Math.log(2)}))
                .isCloseTo(Math.log(2) - 2 - 0.5 * Math.log(5), within(1e-10));
    }

    /** With a normal likelihood of variance 1, the covariance is (K^-1 + I)^-1, and the mean is that times y. */
    @Test
    void drawsAndMomentsAreThoseOfTheConditionalNormal() {
        StanModel model = Probe.model("""
                functions {
                  matrix prior(real r) { return [[2, r], [r, 2]]; }
                  real noisy(vector x, vector y) { return normal_lpdf(y | x, 1); }
                }
                parameters { real r; }
                generated quantities {
                  vector[2] x = laplace_latent_rng(noisy, ([8, 0]',), 1, prior, (r,));
                  vector[2] mean_x = laplace_latent_solve(noisy, ([8, 0]',), 1, prior, (r,)).1;
                  real variance_1 = laplace_latent_solve(noisy, ([8, 0]',), 1, prior, (r,)).2[1, 1] ^ 2;
                }
                """);
        int draws = 2_000;
        Constrainer constrainer = model.newConstrainer();
        RandomStream random = RandomStream.of(1, "laplace", 0);
        double[] values = new double[6];
        double[] sums = new double[3];
        for (int i = 0; i < draws; i++) {
            constrainer.constrain(new double[] {1}, random, values);
            sums[0] += (values[1] - 5) / draws;
            sums[1] += Math.pow(values[2] - 1, 2) / draws;
            sums[2] += (values[1] - 5) * (values[2] - 1) / draws;
        }
        assertThat(Arrays.copyOfRange(values, 3, 6)).containsExactly(new double[] {5, 1, 0.625}, within(1e-9));
        // 4 standard errors of the least precise of the three, which is the variance.
        assertThat(sums).containsExactly(new double[] {0, 0.625, 0.125}, within(4 * 0.625 * Math.sqrt(2.0 / draws)));
    }

    @TestFactory
    Stream<DynamicTest> failuresAreNamed() {
        return Probe.table(
                """
                laplace_marginal(mixed, (v, L), 1, given, (S,)) === not block diagonal with the block size 1
                laplace_marginal(noisy, (v, s), 2, given, (S,)) === block size is 2, but must divide 3
                laplace_marginal(noisy, (v, s), 1, given, (A,)) === the covariance must be symmetric
                laplace_marginal(noisy, (v, s), 1, noisy, (S,)) === needs matrix noisy(matrix)
                laplace_marginal(noisy, (v, s), 1, S, (S,)) === S is not defined in the functions block
                laplace_marginal(summed, (1,), 1, given, (S,)) === cannot call reduce_sum
                laplace_marginal(noisy, (v, s), 1) === argument 4 of laplace_marginal must be the name of a function
                laplace_marginal_poisson_log_lpmf({1} | {4}, v, 1, given, (S,)) === y_index[1] is 4
                laplace_marginal_tol(counts, ({900, 1, 2}, v), 1, given, (S,), (0 * v, 1e-8, 1, 1, 0, 0)) === mode in 1 steps
                """,
                (expression, message) ->
                        assertThat(Probe.complaint(FUNCTIONS, expression)).contains(message));
    }
}
