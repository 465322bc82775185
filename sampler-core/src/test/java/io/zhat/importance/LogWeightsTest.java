package io.zhat.importance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.diagnostics.Pareto;
import io.zhat.diagnostics.Samples;
import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LogWeightsTest {
    private static double[] normals(int count, double sd) {
        RandomStream random = RandomStream.of(1, "weights", 0);
        return DoubleStream.generate(() -> 700 + sd * random.nextNormal())
                .limit(count)
                .toArray();
    }

    @Test
    void sumsAgreeWithPlainArithmeticWhereThatWouldOverflow() {
        WeightSums sums = LogWeights.of(1000, 1000 + Math.log(3), LogSpace.ZERO, 1000 + Math.log(4))
                .sums();
        assertThat(sums.logMean()).isCloseTo(1000 + Math.log(2), within(1e-12));
        assertThat(sums.effectiveSize()).isCloseTo(64.0 / 26, within(1e-9));
        assertThat(sums.standardError()).isCloseTo(Math.sqrt(10.0 / 3 / 4) / 2, within(1e-9));
    }

    @Test
    void mergedPartsKeepTheSumsAndTailOfTheWholeInBoundedSpace() {
        double[] all = normals(60_000, 1.5);
        LogWeights merged = IntStream.range(0, 300)
                .mapToObj(part -> LogWeights.of(Arrays.copyOfRange(all, 200 * part, 200 * part + 200)))
                .reduce(LogWeights.NONE, LogWeights::plus);
        assertThat(merged.sums().logMean()).isCloseTo(Samples.logSumExp(all) - Math.log(all.length), within(1e-9));
        assertThat(merged.paretoShape())
                .isEqualTo(Pareto.khat(all))
                .isEqualTo(LogWeights.of(all).paretoShape());
        assertThat(merged.blocks()).hasSize(64);
    }

    @Test
    void aTailIsHeavyOnlyIfItCarriesWeight() {
        RandomStream random = RandomStream.of(2, "weights", 0);
        double[] pareto = random.doubles(4000).map(u -> Math.pow(u, -1.2)).toArray();
        assertThat(LogWeights.of(Arrays.stream(pareto).map(Math::log).toArray()).hasHeavyTail())
                .isTrue();
        LogWeights ripples = LogWeights.of(
                Arrays.stream(pareto).map(w -> Math.log1p(1e-9 * w)).toArray());
        assertThat(ripples.paretoShape()).isGreaterThan(0.7);
        assertThat(ripples.hasHeavyTail()).isFalse();
    }

    @Test
    void weightsThatAreAllZeroHaveNoFiniteError() {
        LogWeights none = LogWeights.of(LogSpace.ZERO, LogSpace.ZERO, LogSpace.ZERO);
        assertThat(none.sums().standardError()).isInfinite();
        assertThat(none.hasHeavyTail()).isTrue();
    }
}
