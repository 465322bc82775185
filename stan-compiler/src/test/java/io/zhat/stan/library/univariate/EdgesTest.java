package io.zhat.stan.library.univariate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.stan.graph.Rejection;
import io.zhat.stan.library.scalar.ScalarCall;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What happens at and beyond the ends of the support and of the parameters' domains. */
class EdgesTest {
    private static final List<Type> NORMAL_TYPES = List.of(Type.VECTOR, Type.REAL, Type.VECTOR);

    @ParameterizedTest(name = "{0}({1})")
    @CsvSource(textBlock = """
            uniform_lpdf, 3. 0. 2., -Infinity
            uniform_lpdf, 1. 0. 1., 0
            uniform_lcdf, 3. 0. 2., 0
            uniform_lccdf, 3. 0. 2., -Infinity
            normal_lcdf, Infinity 0. 1., 0
            lognormal_lpdf, 0. 0. 1., -Infinity
            lognormal_lccdf, 0. 0. 1., 0
            gamma_lcdf, 0. 2. 1., -Infinity
            inv_gamma_lpdf, -1. 2. 1., -Infinity
            weibull_lpdf, -1. 2. 1., -Infinity
            weibull_lpdf, 0. 1. 1., 0
            pareto_lpdf, 0.5 1. 2., -Infinity
            beta_lpdf, 0. 1. 1., 0
            beta_lpdf, 1. 1. 2., -Infinity
            bernoulli_lpmf, 1 1., 0
            bernoulli_lpmf, 1 0., -Infinity
            binomial_lpmf, 0 5 0., 0
            binomial_lpmf, 5 5 1., 0
            binomial_lccdf, -1 5 0.5, 0
            binomial_lcdf, 9 5 0.5, 0
            beta_binomial_lpmf, 6 5 1. 1., -Infinity
            poisson_lpmf, 0 0., 0
            poisson_lpmf, 1 0., -Infinity
            poisson_log_lpmf, 0 -Infinity, 0
            poisson_lcdf, -1 2., -Infinity
            neg_binomial_2_lpmf, 1 1. 1e20, -1
            von_mises_cdf, 6.283185307179586 0. 3., 0.5
            """)
    void hasStansValue(String name, String arguments, double expected) {
        ScalarCall call = ScalarCall.of(name, arguments);
        assertThat(call.value()).isCloseTo(expected, within(1e-13));
        for (ScalarCall.Mode mode : ScalarCall.Mode.values()) {
            assertThat(call.run(mode).value()).as(mode.name()).isCloseTo(expected, within(1e-13));
        }
    }

    @ParameterizedTest(name = "{0}({1})")
    @CsvSource(delimiter = '|', textBlock = """
            normal_lpdf | 0. 0. -1. | sigma is -1, but must be positive
            normal_lpdf | NaN 0. 1. | y is NaN, but must be a number
            exponential_lpdf | -1. 1. | y is -1, but must not be negative
            lognormal_lcdf | -1. 0. 1. | y is -1, but must not be negative
            beta_lpdf | 1.5 1. 1. | y is 1.5, but must be between 0 and 1
            uniform_lpdf | 0. 2. 1. | the bounds are 2 and 1, but must increase
            binomial_lpmf | 6 5 0.5 | n is 6, but must be between 0 and 5
            poisson_lpmf | 1 -0.5 | lambda is -0.5, but must not be negative
            """)
    void rejectsAnInvalidArgumentWhetherKnownOrNot(String name, String arguments, String message) {
        ScalarCall call = ScalarCall.of(name, arguments);
        assertThatThrownBy(call::value).isInstanceOf(Rejection.class).hasMessage(message);
        if (!name.startsWith("binomial")) {
            assertThat(call.run(ScalarCall.Mode.COMPILED).value()).isNaN();
        }
    }

    @Test
    void aRejectionNamesTheElementOrTheSizes() {
        Value scales = Value.constants(new double[] {1, 0}, 2);
        assertThatThrownBy(() -> normal(Value.filled(0, 2), scales)).hasMessage("sigma[2] is 0, but must be positive");
        assertThatThrownBy(() -> normal(Value.filled(0, 3), scales))
                .hasMessage("y has 3 elements and sigma has 2, but they must have one size");
    }

    @Test
    void noRowsHaveNoDensity() {
        assertThat(normal(Value.filled(0, 0), Value.filled(1, 0))).isZero();
    }

    @Test
    void aVectorisedDrawUsesEachRowsParameters() {
        Value means = Value.constants(new double[] {-100, 100}, 2);
        Value draws = ScalarCall.apply("normal_rng", List.of(Type.VECTOR, Type.REAL), List.of(means, Value.of(1)));
        assertThat(draws.toDoubles()).containsExactly(means.toDoubles(), within(5.0));
    }

    @Test
    void aDrawThatCouldOverflowIsRejected() {
        assertThatThrownBy(ScalarCall.of("poisson_log_rng", "30.")::value).hasMessageContaining("must be below 2^30");
    }

    private static double normal(Value y, Value sigma) {
        return ScalarCall.apply("normal_lpdf", NORMAL_TYPES, List.of(y, Value.of(0), sigma))
                .real()
                .value();
    }
}
