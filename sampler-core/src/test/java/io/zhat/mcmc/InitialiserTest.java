package io.zhat.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.diagnostics.Superchains;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InitialiserTest {
    private static final ChainSettings NUTS = ChainSettings.of(Method.NUTS);

    private static long chainsOnTheLeft(Model model) {
        return IntStream.range(0, 100)
                .filter(i -> Chain.start(model, NUTS, 1, i).point()[0] < 0)
                .count();
    }

    @Test
    void chainsAvoidAModeThatHoldsNothing() {
        assertThat(chainsOnTheLeft(Targets.twoModes(-40))).isZero();
    }

    @Test
    void chainsStillFindAMinorModeThatMatters() {
        assertThat(chainsOnTheLeft(Targets.twoModes(Math.log(0.05)))).isBetween(25L, 75L);
    }

    @Test
    void theFirstTwoChainsOfARunStartInDifferentModesThatMatter() {
        for (int seed = 0; seed < 20; seed++) {
            assertThat(productOfTheFirstTwoStarts(Targets.twoModes(-1), seed)).isNegative();
            assertThat(productOfTheFirstTwoStarts(Targets.twoModes(-40), seed)).isPositive();
        }
    }

    /** All the usual starting points lie in the basin of the mode at 6. */
    @Test
    void aModeOfTheOppositeSignIsFoundBeyondTheUsualStarts() {
        Model model = Targets.of(1, (x, gradient) -> {
            double error = x[0] - (x[0] < -3 ? -7 : 6);
            gradient[0] = -4 * error;
            return -2 * error * error;
        });
        assertThat(chainsOnTheLeft(model)).isZero();
        assertThat(productOfTheFirstTwoStarts(model, 1)).isNegative();
    }

    private static double productOfTheFirstTwoStarts(Model model, long seed) {
        return Chain.start(model, NUTS, seed, 0, 4).point()[0]
                * Chain.start(model, NUTS, seed, 1, 4).point()[0];
    }

    @Test
    void climbsDoNotFallIntoAFunnel() {
        // The highest point is at -40.5, while the mass lies within 9 of 0.
        Model funnel = Targets.funnel(10, 3);
        for (int chain = 0; chain < 20; chain++) {
            assertThat(Chain.start(funnel, NUTS, 1, chain).point()[0]).isBetween(-9.0, 9.0);
        }
    }

    @Test
    void givenValuesAreUsedAsTheyAre() {
        ChainSettings settings =
                NUTS.withInits(List.of(Map.of("x", new double[] {7, 8}), Map.of("x", new double[] {1, 2})));
        assertThat(Chain.start(Targets.bivariateNormal(), settings, 1, 2).point())
                .containsExactly(7, 8);
    }

    @Test
    void membersOfASuperchainShareOnlyTheirStart() {
        Model model = Targets.bivariateNormal();
        Chain first = Chain.start(model, NUTS, 1, 3, 64);
        Chain second = Chain.start(model, NUTS, 1, 3 + Superchains.count(64), 64);
        assertThat(first.point())
                .isEqualTo(second.point())
                .isNotEqualTo(Chain.start(model, NUTS, 1, 4, 64).point());
        first.nextDraw();
        second.nextDraw();
        assertThat(first.point()).isNotEqualTo(second.point());
    }

    @Test
    void aSupportOutsideTheUsualBoxIsFound() {
        Model far = Targets.of(1, (x, gradient) -> x[0] > 10 && x[0] < 30 ? 0 : Double.NEGATIVE_INFINITY);
        assertThat(Chain.start(far, ChainSettings.of(Method.SLICE), 1, 0).point()[0])
                .isBetween(10.0, 30.0);
    }

    @Test
    void noFiniteStartIsExplained() {
        assertThatThrownBy(() -> Chain.checkStart(new Hopeless(), ChainSettings.of(Method.MH), 1, 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("no finite starting point", "the scale is negative", "--init");
    }

    @Test
    void aMethodThatNeedsAMissingGradientIsRefused() {
        assertThatThrownBy(() -> Chain.checkStart(new Hopeless(), NUTS, 1, 0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("needs a gradient");
    }

    private record Hopeless() implements Model {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public Density newDensity() {
            return point -> Double.NaN;
        }

        @Override
        public Optional<String> explain(double[] point) {
            return Optional.of("the scale is negative");
        }
    }
}
