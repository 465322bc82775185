package io.zhat.stan.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.PriorCorrection;
import io.zhat.model.Warning;
import io.zhat.stan.Programs;
import io.zhat.stan.StanModel;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvidenceWarningsTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            real<lower=0> x; => x ~ normal(0, 3); => truncated_prior => log Z is 0.693 too low. In the model block, write the prior as "x ~ normal(0, 3) T[0, ];" or add the line "target += 0.693147;"
            vector<lower=0>[3] x; => for (i in 1:3) target += cauchy_lpdf(x[i] | 0, i); => truncated_prior => 2.079 too low
            real<lower=0> s; real<lower=0> x; => s ~ exponential(1); x ~ normal(0, s); => truncated_prior => 0.693 too low
            real<lower=0> s; real<lower=1> x; => s ~ normal(0, 1); target += log(2); x ~ exponential(1); => truncated_prior => bounds of x cut its prior (model.stan:1), and nothing makes up for that: as evidence, log Z is 1.000 too low
            real m; real<lower=0> x; => m ~ std_normal(); x ~ normal(m, 1); target += log(2); => truncated_prior => depends on other parameters
            ordered[3] x; => x ~ normal(0, 5); => truncated_prior => 1.792 too low
            ordered[2] x; => x ~ normal(0, [1, 2]); => truncated_prior => about 0.69
            vector<lower=0>[2] x; => x ~ multi_normal([0, 0]', identity_matrix(2)); => truncated_prior => about 1.3
            real<lower=0, upper=10> x; => ; => truncated_prior => 2.303 too high. In the model block, add the line "x ~ uniform(0, 10);"
            simplex[3] x; => ; => truncated_prior => x ~ dirichlet(rep_vector(1, 3));
            real x; => ; => improper_prior => no proper prior for x
            real<lower=0> s; real x; => x ~ normal(0, s); => improper_prior => no proper prior for s
            vector[3] x; => x[2:3] ~ normal(x[1:2], 1); => improper_prior => no proper prior for x
            real x; => target += log_mix(0.5, normal_lpdf(y | x, 1), normal_lpdf(y | -x, 1)); => improper_prior => no proper prior for x
            real<lower=0> x; => x ~ normal(0, 3) T[0, ]; => none => none
            real<lower=0> x; => x ~ normal(0, 3); target += 0.69; target += -sum(y); => none => none
            real<lower=0> x; => real lprior = student_t_lpdf(x | 3, 1, 2) - 1 * student_t_lccdf(0 | 3, 1, 2); target += lprior; => none => none
            real<lower=0> s; real<lower=0> x; => s ~ exponential(1); x ~ normal(0, s); target += -normal_lccdf(0 | 0, s); => none => none
            real<lower=0> x; => x ~ normal(100, 1); => none => none
            ordered[2] x; => x ~ normal([0, 20], 1); => none => none
            """)
    void namesTheTrapAndItsSize(String parameters, String prior, String code, String text) {
        List<Warning> warnings = model(
                        parameters,
                        prior + " y ~ normal(sum(to_matrix(" + (parameters.matches(".*] x;") ? "x" : "[x]") + ")), 1);")
                .evidenceWarnings();
        if (code.equals("none")) {
            assertThat(warnings).isEmpty();
        } else {
            assertThat(warnings).singleElement().satisfies(warning -> {
                assertThat(warning.code()).isEqualTo(code);
                assertThat(warning.message()).contains(text);
                assertThat(warning.unreliable()).isTrue();
            });
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "target += -square(x);",
                "exp(x) ~ normal(0, 1);",
                "x ~ std_normal(); x ~ cauchy(0, 1);",
                "target += 0.5 * std_normal_lpdf(x);"
            })
    void aPriorThatCannotBeVerifiedIsNotCalledWrong(String prior) {
        assertThat(model("real x;", prior + "y ~ normal(x, 1);").evidenceWarnings())
                .singleElement()
                .matches(warning -> warning.code().equals("improper_prior") && !warning.unreliable());
    }

    /** A correction of NaN stands for none. A simulated one must be within four of its standard errors. */
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            real<lower=0> x; => x ~ normal(0, 3); => 0.69314718
            real<lower=0> x; real<lower=-1, upper=4> z; => x ~ cauchy(0, 3); => -0.91629073
            real<lower=0> s; real<lower=0> x; => s ~ exponential(1); x ~ normal(0, s); => 0.69314718
            positive_ordered[3] x; => x ~ normal(0, 5); => 3.87120101
            ordered[2] x; => x ~ normal(0, [1, 2]); => 0.69314718
            simplex[4] x; => ; => 1.79175947
            unit_vector[2] x; => ; => -1.83787707
            array[2] unit_vector[3] x; => ; => -5.06204849
            real<lower=0> a; real<lower=0> b; ordered[3] x; => target += std_normal_lpdf(a) + std_normal_lpdf(b) + 2 * log(2) + std_normal_lpdf(x); => 1.79175947
            real<lower=0> x; => x ~ normal(0, 3) T[0, ]; => NaN
            vector<lower=0>[3] x; => target += std_normal_lpdf(x) + log(2); => NaN
            real m; real<lower=0> x; real<lower=0> s; => m ~ std_normal(); x ~ normal(m, 1); s ~ std_normal(); => NaN
            real m; vector<lower=0>[2] x; => m ~ std_normal(); x ~ multi_normal([m, m]', identity_matrix(2)); => NaN
            ordered[2] x; => x ~ normal([9, 0], 1); => NaN
            real<lower=0> x; => x ~ std_normal(); x ~ cauchy(0, 1); => NaN
            """)
    void theCorrectionIsAllThatThePriorLacksOrNothing(String parameters, String prior, double expected) {
        Optional<PriorCorrection> correction = model(parameters, prior).priorCorrection();
        if (Double.isNaN(expected)) {
            assertThat(correction).isEmpty();
        } else {
            assertThat(correction.orElseThrow().value())
                    .isCloseTo(
                            expected, within(1e-7 + 4 * correction.orElseThrow().se()));
        }
    }

    @Test
    void aLiteralVariateIsAnObservation() {
        StanModel literal = model("real<lower=0, upper=1> p;", "7 ~ binomial(10, p);");
        assertThat(literal.evidenceWarnings()).isEmpty();
        assertThat(literal.observationsDigest())
                .isPresent()
                .isEqualTo(model("real<lower=0, upper=1> p;", "{7} ~ binomial(10, p);")
                        .observationsDigest());
        assertThat(model("real<lower=0, upper=4> x;", "1.5 ~ normal(x, 1);").priorCorrection())
                .contains(new PriorCorrection(-Math.log(4), 0));
    }

    @Test
    void aDensityAtZeroCanBeANormaliser() {
        assertThat(model(
                                "real<lower=0> s; sum_to_zero_vector[3] x;",
                                "s ~ exponential(1); x ~ normal(0, s); target += -normal_lpdf(0 | 0, s);")
                        .evidenceWarnings())
                .isEmpty();
    }

    @Test
    void theMassOfATailIsAPlainIntegral() {
        assertThat(model("real<lower=2> x;", "x ~ std_normal();").evidenceWarnings())
                .singleElement()
                .matches(warning -> !warning.unreliable());
    }

    @Test
    void priorsAreFoundInsideFunctions() {
        assertThat(Programs.model("""
                functions {
                  real wide_lpdf(real x) { return normal_lpdf(x | 0, 10); }
                  void prior_lp(real x) { x ~ wide(); }
                }
                parameters { real x; } model { prior_lp(x); }""").evidenceWarnings()).isEmpty();
    }

    @Test
    void theDigestTellsWhatWasObservedAndNotHow() {
        Function<String, Optional<String>> digest =
                statements -> model("real x;", statements).observationsDigest();
        assertThat(digest.apply("y ~ normal(x, 1);"))
                .isPresent()
                .isEqualTo(digest.apply("for (n in 1:3) target += lognormal_lpdf(y[4 - n] | x, 2);"))
                .isEqualTo(digest.apply(
                        "for (v in y) target += log_mix(0.5, normal_lpdf(v | x, 1), normal_lpdf(v | -x, 1));"))
                .isNotEqualTo(digest.apply("log(y) ~ normal(x, 1);"))
                .isNotEqualTo(digest.apply("y[1:2] ~ normal(x, 1);"));
        assertThat(digest.apply("x ~ std_normal();")).isEmpty();
    }

    private static StanModel model(String parameters, String statements) {
        return Programs.model(
                "data { vector[3] y; } parameters {" + parameters + "} model {" + statements + "}",
                "{\"y\": [1, 2, 2]}");
    }
}
