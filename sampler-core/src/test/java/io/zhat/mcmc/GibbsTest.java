package io.zhat.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.diagnostics.ChainSummariser;
import io.zhat.diagnostics.Summary;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GibbsTest {
    private static final double[] WEIGHTS = {0.2, 0.5, 0.3};

    /** x[0] is a label with those weights, and x[1] is normal about the label. */
    private record Labelled(List<Block> blocks) implements GibbsModel {
        @Override
        public int dimension() {
            return 2;
        }

        @Override
        public Density newDensity() {
            return x -> Math.log(WEIGHTS[(int) x[0]]) - 0.5 * (x[1] - x[0]) * (x[1] - x[0]);
        }
    }

    private static final Block LOCATION = Block.normal(1, x -> x[0], x -> 1, 0);

    static Stream<List<Block>> sweeps() {
        Block.Conditional label = (x, random) -> {
            do {
                x[0] = random.nextInt(3);
            } while (random.nextDouble() > WEIGHTS[(int) x[0]] * Math.exp(-0.5 * (x[1] - x[0]) * (x[1] - x[0])));
        };
        return Stream.of(
                List.of(Block.enumerated(0, 2, 0), LOCATION),
                List.of(Block.discrete(0, 2, label, 0), Block.of(ChainSettings.of(Method.MH), 1)));
    }

    @ParameterizedTest
    @MethodSource("sweeps")
    void aModelsOwnBlocksDrawDiscreteCoordinates(List<Block> blocks) {
        Model model = new Labelled(blocks);
        Chain chain = Chain.start(model, ChainSettings.of(Method.GIBBS), 1, 0);
        double[][] first = new double[1][20_000];
        for (int i = 0; i < first[0].length; i++) {
            chain.nextDraw();
            first[0][i] = chain.point()[0] == 0 ? 1 : 0;
        }
        Summary summary = new ChainSummariser().summarise("first", first);
        assertThat(summary.mean()).isCloseTo(WEIGHTS[0], within(4 * summary.mcseMean()));
        assertThat(chain.logDensity()).isEqualTo(model.newDensity().logDensity(chain.point()));
    }

    @Test
    void blocksMustCoverTheModel() {
        assertRefused(List.of(LOCATION), "coordinate 0 is in no block");
        assertRefused(List.of(Block.enumerated(0, 2, 0, 2), LOCATION), "coordinate 2");
    }

    @Test
    void aConditionalThatLeavesTheSupportIsNamed() {
        Block broken = Block.exact((x, random) -> x[1] = Double.NaN, 1);
        assertRefused(List.of(Block.enumerated(0, 2, 0), broken), "a conditional drew a point");
    }

    private static void assertRefused(List<Block> blocks, String message) {
        assertThatThrownBy(() -> Chain.start(new Labelled(blocks), ChainSettings.of(Method.GIBBS), 1, 0)
                        .advance())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
