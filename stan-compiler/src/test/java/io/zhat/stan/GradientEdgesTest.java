package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Programs on which a plain gradient is NaN or wrong. The answers are closed forms unless a test says otherwise. */
class GradientEdgesTest {
    @Test
    void anOdeAtRest() {
        check(Programs.model("""
                functions { vector rate(real t, vector y, real k, real u) { return u - k * y; } }
                parameters { real k; real u; }
                model { target += ode_rk45(rate, [u / k]', 0, {24.0, 48.0, 168.0}, k, u)[3, 1]; }
                """), at(1.5, 3), 2, -4 / 3.0, 2 / 3.0);
    }

    /** The answer is from the solution's integral form. */
    @Test
    void aPlaceboSubjectBesideADosedOne() {
        StanModel model = Programs.model("""
                functions {
                  vector rate(real t, vector level, real kin, real kout, real ic50, real dose) {
                    real drug = dose * exp(-0.05 * t);
                    return kin * (1 - drug / (ic50 + drug)) - kout * level;
                  }
                }
                data { int S; int T; vector[S] dose; array[T] real times; array[S] vector[T] y; }
                parameters { real<lower=0> kin; real<lower=0> kout; real<lower=0> ic50; }
                model {
                  kin ~ lognormal(1, 0.5);
                  kout ~ lognormal(0, 0.5);
                  ic50 ~ lognormal(0, 0.5);
                  for (s in 1:S) {
                    y[s] ~ normal(ode_rk45(rate, [kin / kout]', 0, times, kin, kout, ic50, dose[s])[:, 1], 0.1);
                  }
                }
                """, """
                {"S": 2, "T": 5, "dose": [0, 5], "times": [1, 4, 24, 72, 168],
                 "y": [[2.53, 2.58, 2.53, 2.37, 2.59], [1.1, 0.44, 1.03, 2.22, 2.53]]}
                """);
        check(model, at(1.1, 0.2, 0), 9.431466, 119.1853, -125.6283, 6.36657);
    }

    @Test
    void aStateFarBelowTheAbsoluteTolerance() {
        check(Programs.model("""
                functions { vector grow(real t, vector y, real r) { return r * y; } }
                parameters { real log_start; real r; }
                model {
                  array[2] vector[1] y = ode_rk45(grow, [exp(log_start)]', 0, {10.0, 30.0}, r);
                  target += log(y[1, 1]) + log(y[2, 1]);
                }
                """), at(-20, 0.4), -24, 2, 40);
    }

    /** The answer is from the forward sum on the plain scale. */
    @Test
    void forbiddenTransitionsOfAHiddenMarkovModel() {
        check(Programs.model("""
                parameters { vector[2] p; }
                model {
                  real q = inv_logit(p[1]);
                  matrix[3, 3] L = log([[1 - q, q, 0], [0, 1 - q, q], [0, 0, 1]]);
                  vector[3] a = log([1, 0, 0]');
                  for (t in 1:4) {
                    vector[3] b;
                    for (k in 1:3) b[k] = log_sum_exp(a + L[, k]) + normal_lpdf(t | k * p[2], 1);
                    a = b;
                  }
                  target += log_sum_exp(a);
                }
                """), at(0.3, 1.1), -4.911604, 0.158055, 0.063164);
    }

    @Test
    void aBoundThatIsInfiniteOnOneSideOfAParameter() {
        StanModel model = Programs.model("""
                parameters { real shape; real<lower=0, upper=(shape < 0 ? 2 : positive_infinity())> x; }
                model {
                  shape ~ normal(0, 1);
                  x ~ exponential(1);
                  if (shape < 0) target += -exponential_lcdf(2 | 1);
                }
                """);
        check(model, at(0.5, 0), -2.043939, -0.5, 0);
        check(model, at(-0.5, 0), -2.043939 + Math.log(0.5) - Math.log1p(-Math.exp(-2)), 0.5, -0.5);
        assertThat(Programs.draw(model, 0.5, 1)[1]).isCloseTo(Math.E, within(1e-12));
    }

    @Test
    void boundsThatADivisionByZeroMakesInfinite() {
        StanModel model = Programs.model("""
                parameters { real xi; real s; real<lower=-s / fmax(xi, 0), upper=s / fmax(-xi - 1, 0)> x; }
                model { target += 3 * x; }
                """);
        check(model, at(0.5, 1, 0), -3, 12, -6, 4);
        check(model, at(-0.5, 1, 2), 6, 0, 0, 3);
        check(model, at(-2, 1, 0), 0, 3, 3, -2);
    }

    @Test
    void aSpreadThatStartsAtZero() {
        check(Programs.model("""
                parameters { real<lower=0> rate; }
                model {
                  rate ~ lognormal(0, 1);
                  [0.2, -1.1, 2.5] ~ normal(0, 0.5 + sqrt(rate * [0, 1, 4]));
                }
                """), at(0), -5.153252, -0.154074);
    }

    @Test
    void aSpectralDensityThatUnderflows() {
        check(Programs.model("""
                parameters { real scale; }
                model { target += sum(sqrt(exp(-scale * linspaced_vector(60, 2, 118002)))); }
                """), at(1), Math.exp(-1), -Math.exp(-1));
    }

    @Test
    void anImpossibleComponentOfAMixture() {
        check(Programs.model("""
                parameters { real a; real<lower=0> b; }
                model { target += log_sum_exp([a, beta_lpdf(0 | 1 + b, 2), poisson_lpmf(3 | 0 * b)]); }
                """), at(0.5, 0), 0.5, 1, 1);
    }

    @Test
    void theDistanceOfAPointFromItselfOnASphere() {
        check(
                Programs.model("parameters { real a; } model { target += a - acos(sin(a) ^ 2 + cos(a) ^ 2); }"),
                at(0),
                0,
                1);
    }

    @Test
    void theDeterminantOfASingularMatrix() {
        check(Programs.model("parameters { real a; } model { target += determinant([[a, 2], [2, 4]]); }"), at(1), 0, 4);
    }

    @Test
    void aGradientThatIsNotFiniteIsTracedToItsStatement() {
        StanModel model = Programs.model("""
                parameters { real a; real b; }
                transformed parameters {
                  real harmless = exp(lambert_w0(-exp(-1) + 0 * a));
                  real steep = lambert_w0(-exp(-1) * b);
                }
                model { a ~ normal(steep + harmless, 1); }
                """);
        assertThat(model.explain(at(0, 1)).orElseThrow())
                .startsWith("model.stan:4:")
                .contains("no finite derivative here, so the gradient by b is -Infinity");
        assertThat(model.explain(at(0, 0.5))).isEmpty();
    }

    /** Beyond 1.3 the probability rounds to 1, where the slope of W is infinite. */
    @Test
    void divergencesForWantOfAGradientNameTheStatement() {
        StanModel model = Programs.model("""
                parameters { real x; }
                model {
                  x ~ normal(0, 1);
                  target += 0.01 * lambert_w0(-exp(-1) * inv_logit(28 * x));
                }
                """);
        assertThat(divergenceWarning(model))
                .contains("its gradient was not", "model.stan:4:", "lambert_w0")
                .doesNotContain("adapt-delta");
    }

    @Test
    void divergencesAtAWallKeepTheUsualAdvice() {
        StanModel model = Programs.model("parameters { real x; } model { x ~ normal(0, 1); if (x > 1) reject(x); }");
        assertThat(divergenceWarning(model)).contains("adapt-delta").doesNotContain("gradient");
    }

    private static String divergenceWarning(StanModel model) {
        return Zhat.onThreads(1)
                .withSeed(1)
                .sample(model, Sampling.nuts().chains(2).draws(300))
                .warnings()
                .stream()
                .filter(warning -> warning.code().equals("divergences"))
                .findFirst()
                .orElseThrow()
                .message();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
                    {0.5, 0} ~ beta(2, b);                    # true
                    target += beta_lupdf(1 | b, 0.5);         # true
                    0 ~ beta(2, 3);                           # true
                    [0, 1]' ~ dirichlet([2, 2]');             # true
                    0 ~ beta(1 + b, 2);                       # false
                    3 ~ uniform(0, b);                        # false
                    -1 ~ normal(b, 1) T[0, ];                 # false
                    target += b + negative_infinity();        # false
                    """)
    void anInfiniteConstantThatStanDropsIsNamed(String statement, boolean dropped) {
        String reason = Programs.model("parameters { real<lower=0> b; } model { " + statement + " }")
                .explain(at(0))
                .orElseThrow();
        assertThat(reason).contains("Infinity to the log density");
        assertThat(reason.contains("Stan drops such constants")).isEqualTo(dropped);
    }

    private static double[] at(double... point) {
        return point;
    }

    /** Requires the log density and then the gradient, of the compiled model and of the evaluator. */
    private static void check(StanModel model, double[] point, double... expected) {
        double[] gradient = new double[point.length];
        double value = model.newDensity().logDensity(point, gradient);
        double[] evaluated = Programs.evaluate(model, point);
        for (int i = 0; i < expected.length; i++) {
            Offset<Double> tolerance = within(1e-5 * (1 + Math.abs(expected[i])));
            assertThat(i == 0 ? value : gradient[i - 1]).as("compiled %d", i).isCloseTo(expected[i], tolerance);
            assertThat(evaluated[i]).as("evaluated %d", i).isCloseTo(expected[i], tolerance);
        }
    }
}
