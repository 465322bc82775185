package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.evidence.EvidenceResult;
import io.zhat.evidence.EvidenceRun;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import io.zhat.task.ThreadRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A model that is only a proper prior integrates to one, if its constants and its Jacobian are both right. */
class ProperPriorEvidenceTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            real x | x ~ student_t(3, 1, 2)
            real<lower=2> x | x ~ pareto(2, 3)
            real<upper=1> x | x ~ normal(0, 1) T[, 1]
            real<lower=-1, upper=3> x | x ~ uniform(-1, 3)
            real<offset=5, multiplier=3> x | x ~ normal(4, 2)
            simplex[4] x | x ~ dirichlet([0.7, 2, 3, 1]')
            ordered[3] x | x ~ normal(0, 1); target += log(6)
            positive_ordered[3] x | x ~ exponential(2); target += log(6)
            unit_vector[3] x | target += -log(4 * pi())
            array[2] unit_vector[4] x | target += -2 * log(2 * square(pi()))
            corr_matrix[3] x | x ~ lkj_corr(2)
            cholesky_factor_corr[4] x | x ~ lkj_corr_cholesky(1.5)
            cov_matrix[3] x | x ~ inv_wishart(6, identity_matrix(3))
            cholesky_factor_cov[3] x | x ~ wishart_cholesky(5, identity_matrix(3))
            """)
    void logZIsZeroWithinFourStandardErrors(String declaration, String prior) {
        EvidenceResult result = estimate("parameters { " + declaration + "; } model { " + prior + "; }");
        assertThat(result.se()).isLessThanOrEqualTo(0.01);
        assertThat(result.logZ()).isCloseTo(0, within(4 * result.se()));
        assertThat(result.warnings()).noneMatch(Warning::unreliable);
    }

    @Test
    void aNanInAGeneratedQuantityDoesNotTouchLogZ() {
        String model = "parameters { real x; } model { x ~ normal(0, 1); }";
        EvidenceResult result = estimate(model + " generated quantities { real root = sqrt(x); }");
        assertThat(result.logZ()).isEqualTo(estimate(model).logZ());
        assertThat(result.reliable()).isTrue();
    }

    private static EvidenceResult estimate(String program) {
        Model model = StanModel.of(Sources.of("prior.stan", program), DataSet.EMPTY, 1);
        return EvidenceRun.estimate(
                new ThreadRunner(2).with(model), EvidenceSettings.of(1).withTargetSe(0.01));
    }
}
