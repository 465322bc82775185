package io.zhat.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Variable;
import io.zhat.model.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Independent draws of exp(z) for a standard normal z, with an acceptance that depends on z. */
class HardTailTest {

    @Test
    void aLongTailInWhichStepsFailIsUnreliableForAParameterAndAdviceOtherwise() {
        Summary summary = summarise(1, 501, Math::exp, z -> z > 1.5 ? 0.1 : 0.9);
        assertThat(hardTails(summary, Variable.parameter("x")))
                .singleElement()
                .matches(Warning::unreliable)
                .extracting(Warning::message)
                .asString()
                .contains("tail of x", "--adapt-delta");
        assertThat(hardTails(summary, new Variable("x", List.of(), Variable.Role.GENERATED, false)))
                .singleElement()
                .matches(warning -> !warning.unreliable());
    }

    @Test
    void neitherALongTailNorFailingStepsSufficeAlone() {
        assertThat(summarise(1, 500, Math::exp, z -> 0.9).hardTailError()).isNaN();
        assertThat(summarise(1, 500, Math::exp, z -> z < -1.5 ? 0.1 : 0.9).hardTailError())
                .isNaN();
        assertThat(summarise(1, 500, z -> z, z -> Math.abs(z) > 1.5 ? 0 : 0.9).hardTailError())
                .isNaN();
    }

    @Test
    void theErrorIsTheSpreadOfTheSdBetweenRunsAndEnoughDrawsEndTheWarning() {
        List<Summary> runs = IntStream.range(0, 100)
                .mapToObj(seed -> summarise(seed, 2000, z -> Math.exp(z / 2), z -> z > 1.5 ? 0 : 0.9))
                .toList();
        double seen = Math.sqrt(Samples.variance(
                runs.stream().mapToDouble(run -> Math.log(run.sd())).toArray()));
        double stated =
                runs.stream().mapToDouble(Summary::hardTailError).average().orElseThrow();
        // Four standard errors of a spread from 100 runs.
        assertThat(stated / seen).isCloseTo(1, within(4 / Math.sqrt(200)));
        assertThat(hardTails(runs.get(0), Variable.parameter("x"))).isEmpty();
    }

    private static Summary summarise(long seed, int draws, DoubleUnaryOperator value, DoubleUnaryOperator acceptance) {
        Random random = new Random(seed);
        double[][] z = new double[4][draws];
        Arrays.stream(z).forEach(chain -> Arrays.setAll(chain, i -> random.nextGaussian()));
        return new ChainSummariser(0, () -> mapped(z, acceptance)).summarise("x", mapped(z, value));
    }

    private static double[][] mapped(double[][] chains, DoubleUnaryOperator function) {
        return Arrays.stream(chains)
                .map(chain -> Arrays.stream(chain).map(function).toArray())
                .toArray(double[][]::new);
    }

    private static List<Warning> hardTails(Summary summary, Variable variable) {
        return Verdict.ofChains(List.of(summary), List.of(variable), List.of()).stream()
                .filter(warning -> warning.code().equals("hard_tail"))
                .toList();
    }
}
