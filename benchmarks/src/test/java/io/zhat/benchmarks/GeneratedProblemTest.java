package io.zhat.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.api.Estimate;
import io.zhat.api.Evidence;
import io.zhat.api.Zhat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratedProblemTest {
    /** These are the smallest of their kinds, so a difference is the formula's fault and not the search's. */
    @ParameterizedTest
    @CsvSource({"42, modes in 2", "37, 1 of 11", "34, 2 of 14", "47, spike in 2"})
    void theStatedLogZIsTheModelsWithinFourStandardErrors(int index, String kind) {
        GeneratedProblem problem = GeneratedProblem.of(0, index);
        assertThat(problem.description()).contains(kind);
        Estimate logZ = Zhat.onThreads(1)
                .withSeed(1)
                .evidence(problem.model().compile(), Evidence.Method.AUTO, 0.02)
                .logZ();
        assertThat(logZ.standardError()).isLessThanOrEqualTo(0.02);
        assertThat(logZ.value()).isCloseTo(problem.logZ(), within(4 * logZ.standardError()));
    }
}
