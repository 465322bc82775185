package io.zhat.chains;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.diagnostics.Summary;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MomentsTest {
    private static final int VALUES = 400;
    private static final int DRAWS = 4000;

    /** Returns chains of independent AR(1) values of variance 1. Each is saved and restored part of the way. */
    private static Moments autoregressive(double correlation, double... centres) {
        List<Moments> chains = new ArrayList<>();
        for (double centre : centres) {
            RandomStream random = RandomStream.of(1, "test", chains.size());
            double[] state =
                    DoubleStream.generate(random::nextNormal).limit(VALUES).toArray();
            double[] values = new double[VALUES];
            Moments moments = new Moments(VALUES);
            for (int draw = 0; draw < DRAWS; draw++) {
                Arrays.setAll(
                        state,
                        i -> correlation * state[i] + Math.sqrt(1 - correlation * correlation) * random.nextNormal());
                Arrays.setAll(values, i -> centre + state[i]);
                moments.add(values);
                if (draw == 1234) {
                    StateWriter out = new StateWriter();
                    moments.write(out);
                    moments = Moments.read(new StateReader(out.toBytes()));
                }
            }
            chains.add(moments.close());
        }
        return chains.stream().reduce(Moments::absorb).orElseThrow();
    }

    /** The spread of 400 standard scores has a standard error of 0.035; this allows four of them. */
    @ParameterizedTest
    @ValueSource(doubles = {-0.3, 0, 0.8})
    void statedErrorsAreTheRealOnes(double correlation) {
        Moments moments = autoregressive(correlation, 1e6, 1e6, 1e6);
        List<Summary> summaries = IntStream.range(0, VALUES)
                .mapToObj(i -> moments.summary(i, "x"))
                .toList();
        double meanSquare = summaries.stream()
                .mapToDouble(s -> Math.pow((s.mean() - 1e6) / s.mcseMean(), 2))
                .average()
                .orElseThrow();
        assertThat(Math.sqrt(meanSquare)).isCloseTo(1, within(0.14));
        assertThat(summaries).allMatch(summary -> Math.abs(summary.sd() - 1) < 0.07 && summary.rhat() < 1.02);
    }

    @Test
    void chainsThatDisagreeRaiseRhatAndTheError() {
        Summary summary = autoregressive(0, 0, 1).summary(0, "x");
        // The chains' means have variance 1/2, and the variance within them is 1.
        assertThat(summary.rhat()).isCloseTo(Math.sqrt(1.5), within(0.04));
        assertThat(summary.mcseMean()).isGreaterThan(3 / Math.sqrt(2 * DRAWS));
    }
}
