package io.zhat.api;

import static io.zhat.api.Examples.COIN;
import static io.zhat.api.Examples.ZHAT;
import static io.zhat.api.Examples.assertCovers;
import static io.zhat.api.Examples.reading;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.mcmc.Block;
import io.zhat.mcmc.MarkovProposal;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.variate.Distribution;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SamplingTest {
    static Stream<Sampling> methods() {
        MarkovProposal independent = new MarkovProposal() {
            @Override
            public void draw(double[] from, UniformRandomProvider random, double[] to) {
                to[0] = Distribution.studentT(4, 2, 1.5).draw(random);
            }

            @Override
            public double logDensity(double[] from, double[] to) {
                return Distribution.studentT(4, 2, 1.5).logDensity(to);
            }
        };
        return Stream.of(
                Sampling.nuts(),
                Sampling.hmc().stepSize(0.3).steps(5),
                Sampling.metropolis().stepSize(2),
                Sampling.metropolis(independent),
                Sampling.slice().thin(2),
                Sampling.gibbs(),
                Sampling.gibbs(Block.normal(0, point -> 3, point -> Math.sqrt(0.8), -0.5)),
                Sampling.gibbs(Sampling.slice().asBlock(0)),
                Sampling.rejection(),
                Sampling.importance(),
                Sampling.importance(Distribution.studentT(4, 2, 2)).resample(500),
                Sampling.smc());
    }

    @ParameterizedTest
    @MethodSource("methods")
    void everyMethodFindsThePosteriorAndIgnoresTheNumberOfThreads(Sampling sampling) {
        Fit fit = ZHAT.sample(reading(3.5, 0), sampling);
        assertThat(fit.isReliable()).as("%s", fit).isTrue();
        assertCovers(fit.mean("x"), 3, 0.05);
        assertCovers(fit.mean("y"), 3, 0.05);
        fit.logZ().ifPresent(logZ -> assertCovers(logZ, Examples.normal(3.5, 1, Math.sqrt(5)), 0.05));
        Fit again = Zhat.onThreads(3).withSeed(fit.seed()).sample(reading(3.5, 0), sampling);
        assertThat(again.draws("y")).isEqualTo(fit.draws("y"));
        assertThat(again.summaries()).isEqualTo(fit.summaries());
    }

    @Test
    void theDefaultMethodNeedsAGradientOnlyIfThereIsOne() {
        Fit fit = ZHAT.sample(COIN);
        assertThat(fit.method()).isEqualTo("slice");
        assertCovers(fit.mean("bias"), 5.0 / 18, 0.003);
        assertThat(ZHAT.sample(reading(0, 0)).method()).isEqualTo("nuts");
        assertThatThrownBy(() -> ZHAT.sample(COIN, Sampling.nuts()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("gradient");
    }

    @Test
    void hmcRefusesAGradientThatDoesNotBelongToItsEnergy() {
        Model slipped = Model.builder()
                .vector("x", 2)
                .logDensity(
                        p -> -(Math.pow(p.get("x", 0), 2)
                                        - 1.6 * p.get("x", 0) * p.get("x", 1)
                                        + Math.pow(p.get("x", 1), 2))
                                / 0.72,
                        (p, g) -> g.set("x", 0, -p.get("x", 0)).set("x", 1, -p.get("x", 1)))
                .build();
        assertThatThrownBy(() -> ZHAT.sample(slipped, Sampling.hmc())).hasMessageContaining("wrong for x[1]");
    }

    @Test
    void withoutASeedEachCallTakesItsOwnAndRecordsIt() {
        Fit fit = Zhat.onThreads().sample(COIN, Sampling.slice().draws(20));
        assertThat(ZHAT.withSeed(fit.seed())
                        .sample(COIN, Sampling.slice().draws(20))
                        .draws("bias"))
                .isEqualTo(fit.draws("bias"));
        assertThat(ZHAT.withSeed(fit.seed() + 1)
                        .sample(COIN, Sampling.slice().draws(20))
                        .draws("bias"))
                .isNotEqualTo(fit.draws("bias"));
    }

    @Test
    void settingsShapeTheDrawsAndMistakesAreNamed() {
        Fit fit = ZHAT.sample(
                reading(0, 0),
                Sampling.metropolis()
                        .stepSize(1e-9)
                        .warmup(0)
                        .init("x", 7)
                        .chains(3)
                        .draws(10)
                        .keep("x"));
        assertThat(fit.draws("x")).hasSize(30);
        assertThat(fit.summary("x").mean()).isCloseTo(7, within(1e-6));
        assertThat(fit.isReliable()).isFalse();
        assertThatThrownBy(() -> fit.draws("y")).hasMessage("the draws have no \"y\"; they have x");
        assertThatThrownBy(() -> ZHAT.sample(COIN, Sampling.slice().keep("p")))
                .hasMessageContaining("the model has bias");
        assertThatThrownBy(() -> ZHAT.sample(COIN, Sampling.slice().init("p", 0.5)))
                .hasMessageContaining("bias");
        assertThatThrownBy(() -> Sampling.rejection().thin(2)).hasMessageContaining("Markov chains");
        assertThatThrownBy(() -> Sampling.nuts().resample(2)).hasMessageContaining("weighted");
    }

    @Test
    void evidenceGivesBayesFactorsAndProbabilities() {
        Evidence near = ZHAT.evidence(reading(1, 0));
        Evidence far = ZHAT.withSeed(2).evidence(reading(3.5, 0), Evidence.Method.BRIDGE, 0.02);
        assertThat(far.method()).isEqualTo(Evidence.Method.BRIDGE);
        assertCovers(ZHAT.evidence(COIN).logZ(), -Math.log(17), 0.02);
        assertCovers(near.logBayesFactor(far), 0.625, 0.03);
        assertCovers(Evidence.probabilities(List.of(near, far)).get(1), 1 / (1 + Math.exp(0.625)), 0.01);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void predictionsCarryTheParametersUncertaintyAndTheNoise(Sampling sampling) {
        Fit predicted = ZHAT.predict(reading(99, 10), ZHAT.sample(reading(3.5, 0), sampling));
        assertCovers(predicted.mean("y"), 13, 0.1);
        // The sd of a normal sample of n has the standard error sd / sqrt(2 n).
        assertThat(predicted.summary("y").sd()).isCloseTo(Math.sqrt(1.8), within(4 * Math.sqrt(1.8 / (2 * 500))));
    }

    @Test
    void priorPredictionsIgnoreTheObservation() {
        Fit predicted = ZHAT.predictFromPrior(reading(3.5, 0), 10_001);
        assertThat(predicted.draws("y")).hasSize(10_001);
        assertCovers(predicted.mean("y"), 1, 0.03);
        assertThat(predicted.summary("y").sd()).isCloseTo(Math.sqrt(5), within(4 * Math.sqrt(5 / 20_002.0)));
        assertThatThrownBy(() -> ZHAT.predictFromPrior(COIN, 10)).hasMessageContaining("prior cannot be drawn from");
        assertThatThrownBy(() -> ZHAT.predict(reading(0, 0), ZHAT.sample(COIN)))
                .hasMessageContaining("lack the parameter x");
    }
}
