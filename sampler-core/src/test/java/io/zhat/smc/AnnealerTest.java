package io.zhat.smc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.evidence.KnownIntegral;
import io.zhat.importance.Component;
import io.zhat.importance.LogWeights;
import io.zhat.importance.Mixture;
import io.zhat.importance.Reference;
import io.zhat.importance.WeightSums;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tolerances are four standard errors: a false alarm in 16,000 seeds. */
class AnnealerTest {
    private static final KnownIntegral TARGET = KnownIntegral.twoModes(2, 0.3, 2, 0.5);

    /** Overlapping, badly placed and badly weighted, so that only correct moves and weights give the answer. */
    private static final Reference POOR = Reference.of(Mixture.of(
            List.of(
                    Component.diagonal(new double[] {-1, -1}, new double[] {0.6, 2}),
                    Component.diagonal(new double[] {0, 1}, new double[] {3, 1.5})),
            new double[] {4, 1}));

    private final RandomStream random = RandomStream.of(1, "annealer", 0);

    @ParameterizedTest
    @CsvSource({"true,1,false", "true,8,false", "false,8,false", "true,8,true", "false,1,true"})
    void theMeanOfManyRunsIsZ(boolean gradient, int particles, boolean fromPrior) {
        Model model = gradient ? TARGET : TARGET.withoutGradient();
        Optional<AdaptiveSmc> rehearsal = fromPrior
                ? AdaptiveSmc.fromWide(model, Reference.PRIOR, 96, random)
                : AdaptiveSmc.fromFitted(model, POOR, 96, random);
        Annealer annealer =
                new Annealer(model, rehearsal.orElseThrow().schedule().refined(2), particles);
        WeightSums sums = LogWeights.of(DoubleStream.generate(() -> annealer.next(random))
                        .limit(8000 / particles)
                        .toArray())
                .sums();
        assertThat(sums.standardError()).isLessThan(0.03);
        assertThat(sums.logMean()).isCloseTo(TARGET.logZ(), within(4 * sums.standardError()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void movesLeaveTheTargetInvariantWhicheverComponentWhitensThem(boolean gradient) {
        KnownIntegral normal = KnownIntegral.of(2, 0, (x, slope) -> {
            Arrays.setAll(slope, i -> -x[i]);
            return -0.5 * Simd.dot(x, x);
        });
        Model model = gradient ? normal : normal.withoutGradient();
        TemperedKernel mover = new TemperedKernel(model, POOR);
        Stage stage = new Stage(1, 0.7, gradient ? 3 : 1, 1, null);
        Particle particle = new Particle(model);
        int count = 10_000;
        double accepted = 0;
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < count; i++) {
            Arrays.setAll(particle.point, j -> random.nextNormal());
            mover.evaluate(particle);
            for (int move = 0; move < 5; move++) {
                accepted += Math.signum(mover.move(particle, stage, mover.geometry(stage), random));
            }
            sum += particle.point[0];
            squares += particle.point[0] * particle.point[0];
        }
        assertThat(accepted).isGreaterThan(count);
        assertThat(sum / count).isCloseTo(0, within(4 / Math.sqrt(count)));
        assertThat(squares / count).isCloseTo(1, within(4 * Math.sqrt(2.0 / count)));
    }
}
