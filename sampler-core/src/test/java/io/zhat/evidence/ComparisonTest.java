package io.zhat.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Warning;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ComparisonTest {
    private static final Comparison.Run SMALL = run("small", -1000, 0.03, "y");
    private static final Comparison.Run LARGE = run("large", -1000 + Math.log(3), 0.04, "y");

    private static Comparison.Run run(String name, double logZ, double se, String observed, Warning... warnings) {
        return new Comparison.Run(name, logZ, se, Optional.of(observed), List.of(warnings));
    }

    @Test
    void twoModelsFollowTheLogisticFunction() {
        Comparison comparison = Comparison.of(List.of(SMALL, LARGE), List.of());
        Comparison.Row small = comparison.rows().get(0);
        assertThat(small.logBayesFactor()).isCloseTo(-Math.log(3), within(1e-9));
        assertThat(small.logBayesFactorSe()).isCloseTo(0.05, within(1e-12));
        assertThat(small.probability()).isCloseTo(0.25, within(1e-9));
        assertThat(comparison.rows())
                .allSatisfy(row -> assertThat(row.probabilitySe()).isCloseTo(0.25 * 0.75 * 0.05, within(1e-9)));
        assertThat(comparison.warnings()).isEmpty();
    }

    @Test
    void priorProbabilitiesMoveTheProbabilitiesButNotTheFactors() {
        Comparison.Row small =
                Comparison.of(List.of(SMALL, LARGE), List.of(9.0, 1.0)).rows().get(0);
        assertThat(small.probability()).isCloseTo(0.75, within(1e-9));
        assertThat(small.logBayesFactor()).isCloseTo(-Math.log(3), within(1e-9));
    }

    @Test
    void unreliableRunsAndOtherObservationsAreReported() {
        Comparison.Run other = run("other", -990, 0.1, "log y", new Warning("pareto_k", "", true));
        assertThat(Comparison.of(List.of(SMALL, other), List.of()).warnings())
                .extracting(Warning::code)
                .containsExactly("unreliable_run", "different_observations");
    }

    @Test
    void badArgumentsAreRefused() {
        List<Comparison.Run> pair = List.of(SMALL, LARGE);
        assertThatThrownBy(() -> Comparison.of(List.of(SMALL), List.of())).hasMessageContaining("two runs");
        assertThatThrownBy(() -> Comparison.of(pair, List.of(1.0))).hasMessageContaining("2 runs but 1");
        assertThatThrownBy(() -> Comparison.of(pair, List.of(1.0, -1.0))).hasMessageContaining("positive");
    }
}
