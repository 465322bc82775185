package io.zhat.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.zhat.adapt.MetricKind;
import io.zhat.diagnostics.ChainSummariser;
import io.zhat.diagnostics.Summary;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ChainTest {
    private static final ChainSettings NUTS = ChainSettings.of(Method.NUTS);
    private static final Model FUNNEL = Targets.funnel(2, 2);

    @ParameterizedTest
    @MethodSource("io.zhat.mcmc.Targets#kernels")
    void restoringAfterEveryTransitionChangesNoBit(ChainSettings settings) {
        assertRestoringChangesNoBit(FUNNEL, settings);
        assertRestoringChangesNoBit(FUNNEL, settings.withWarmup(77).withThin(3));
    }

    @Test
    void restoringChangesNoBitOfAFitInManyDimensions() {
        assertRestoringChangesNoBit(Targets.normal(60, 0.9, 1.05), NUTS);
    }

    @Test
    void restoringChangesNoBitOfAMapOrOfQuarterOrbits() {
        assertRestoringChangesNoBit(Targets.funnel(10, 3), NUTS);
        assertRestoringChangesNoBit(Targets.bivariateNormal(), NUTS);
    }

    private static void assertRestoringChangesNoBit(Model model, ChainSettings settings) {
        Chain whole = Chain.start(model, settings, 5, 1);
        Chain pieces = Chain.start(model, settings, 5, 1);
        while (whole.draws() < 30) {
            pieces = Chain.restore(model, settings, new StateReader(bytes(pieces)));
            assertThat(pieces.advance()).isEqualTo(whole.advance());
        }
        assertThat(bytes(pieces)).isEqualTo(bytes(whole));
    }

    private static byte[] bytes(Chain chain) {
        StateWriter out = new StateWriter();
        chain.save(out);
        return out.toBytes();
    }

    @ParameterizedTest
    @MethodSource("io.zhat.mcmc.Targets#kernels")
    void transitionsAllocateNothing(ChainSettings settings) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Chain chain = Chain.start(FUNNEL, settings, 1, 0);
        chain.nextDraw();
        int transitions = 5000;
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < transitions; i++) {
            chain.advance();
        }
        // The smallest object takes 16 bytes; the JVM itself may allocate a little, once.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(transitions);
    }

    @Test
    void aRejectedProposalRepeatsTheState() {
        ChainSettings reckless = ChainSettings.of(Method.MH).withStepSize(1e6).withWarmup(0);
        Chain chain = Chain.startAt(Targets.bivariateNormal(), reckless, 1, 0, new double[] {0.5, 0.25});
        for (int i = 0; i < 10; i++) {
            assertThat(chain.advance()).isTrue();
            assertThat(chain.point()).containsExactly(0.5, 0.25);
        }
        assertThat(chain.draws()).isEqualTo(10);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aNanIsRejectedAndCounted(Method method) {
        Model halfNormal = Targets.of(1, (x, gradient) -> {
            gradient[0] = -x[0];
            return x[0] < 0 ? Double.NaN : -0.5 * x[0] * x[0];
        });
        Chain chain = Chain.start(halfNormal, ChainSettings.of(method), 1, 0);
        double[][] draws = new double[1][20_000];
        for (int i = 0; i < draws[0].length; i++) {
            chain.nextDraw();
            draws[0][i] = chain.point()[0];
        }
        Summary summary = new ChainSummariser().summarise("x", draws);
        assertThat(summary.mean()).isCloseTo(Math.sqrt(2 / Math.PI), within(4 * summary.mcseMean()));
        assertThat(chain.work().invalid()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"false, 4", "true, 8"})
    void warmupAndThinningDecideWhatIsStored(boolean saveWarmup, int expected) {
        Chain chain = Chain.start(FUNNEL, NUTS.withWarmup(20).withThin(5).withSaveWarmup(saveWarmup), 1, 0);
        assertThat(IntStream.range(0, 40).filter(i -> chain.advance()).count()).isEqualTo(expected);
        assertThat(chain.warmupTransitions()).isEqualTo(20);
        assertThat(chain.draws()).isEqualTo(4);
    }

    @Test
    void fixedStepsAreTakenAsGiven() {
        Chain chain = Chain.start(
                FUNNEL, ChainSettings.of(Method.HMC).withStepSize(0.01).withSteps(7), 1, 0);
        chain.nextDraw();
        assertThat(chain.transition().stepSize()).isEqualTo(0.01);
        assertThat(chain.transition().leapfrogs()).isEqualTo(7);
        assertThat(chain.inverseMetric()).containsExactly(1, 1);
    }

    @Test
    void divergencesAndFullTreesAreCounted() {
        Model normal = Targets.bivariateNormal();
        Chain reckless = Chain.start(normal, NUTS.withStepSize(1000).withWarmup(0), 1, 0);
        Chain timid =
                Chain.start(normal, NUTS.withStepSize(1e-6).withMaxDepth(3).withWarmup(0), 1, 0);
        for (int i = 0; i < 10; i++) {
            reckless.advance();
            timid.advance();
        }
        assertThat(reckless.divergences()).isEqualTo(10);
        assertThat(timid.saturatedTrees()).isEqualTo(10);
        assertThat(timid.transition().leapfrogs()).isEqualTo(7);
    }

    @Test
    void aModelWithoutParametersStandsStill() {
        Chain chain = Chain.start(Targets.of(0, (x, gradient) -> -1), NUTS, 1, 0);
        assertThat(chain.advance()).isTrue();
        assertThat(chain.logDensity()).isEqualTo(-1);
    }

    @Test
    void settingsOutOfRangeAreRefusedByName() {
        assertThatThrownBy(() -> NUTS.withAdaptDelta(1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("adapt-delta");
        assertThatThrownBy(() -> NUTS.withStepSize(Double.NaN)).hasMessageContaining("step-size");
        assertThatThrownBy(() -> NUTS.withThin(0)).hasMessageContaining("thin");
        assertThatThrownBy(() -> MetricKind.parse("full")).hasMessageContaining("dense");
    }
}
