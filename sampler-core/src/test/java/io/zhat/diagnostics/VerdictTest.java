package io.zhat.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.model.Variable;
import io.zhat.model.Warning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
    private static final List<Variable> VARIABLES = List.of(Variable.parameter("x"));

    private static double[][] good() {
        return Chains.autoregressive(6, 4, 1000, 0.3);
    }

    private static List<Warning> judge(double[][] chains) {
        Summary summary =
                new ChainSummariser(Superchains.count(chains.length), () -> new double[0][]).summarise("x", chains);
        ChainHealth health = ChainHealth.of(chains[0].length, Map.of(), 10);
        return Verdict.ofChains(List.of(summary), VARIABLES, Collections.nCopies(chains.length, health));
    }

    private static void assertRefused(List<Warning> warnings, String code, String words) {
        assertThat(warnings).anySatisfy(warning -> {
            assertThat(warning.code()).isEqualTo(code);
            assertThat(warning.unreliable()).isTrue();
            assertThat(warning.message()).containsPattern(words);
        });
    }

    @Test
    void goodChainsGetNoWarning() {
        assertThat(judge(good())).isEmpty();
    }

    @Test
    void oddGeneratedQuantitiesLeaveAGoodRunReliable() {
        List<DoubleUnaryOperator> functions = List.of(
                x -> x > 0 ? 1 : 0,
                x -> x > 3.3 ? 1 : 0,
                Math::rint,
                x -> 7,
                x -> Double.NaN,
                Math::log,
                x -> 1 / x,
                x -> Math.exp(400 * x),
                x -> (x + 1) - x,
                x -> 1e-30 * x);
        List<Summary> summaries = new ArrayList<>(List.of(new ChainSummariser().summarise("x", good())));
        functions.forEach(
                f -> summaries.add(new ChainSummariser().summarise("g" + summaries.size(), Chains.map(good(), f))));
        List<Warning> warnings = Verdict.ofChains(summaries, VARIABLES, List.of());
        assertThat(Verdict.isReliable(warnings)).isTrue();
        assertThat(warnings).extracting(Warning::code).containsExactly("not_finite", "heavy_tails");
    }

    @Test
    void chanceAmongThousandsOfElementsIsForgivenButOneBadScalarIsNot() {
        ChainSummariser summariser = new ChainSummariser();
        List<Summary> summaries = new ArrayList<>();
        for (int i = 1; i <= 3000; i++) {
            summaries.add(summariser.summarise("z[" + i + "]", Chains.autoregressive(i, 4, 250, 0.4)));
        }
        assertThat(summaries).anyMatch(summary -> summary.rhat() > 1.02);
        assertThat(Verdict.isReliable(Verdict.ofChains(summaries, List.of(), List.of())))
                .isTrue();
        summaries.add(summariser.summarise("tau", Chains.autoregressive(0, 4, 250, 0.95)));
        assertRefused(Verdict.ofChains(summaries, List.of(), List.of()), "low_ess", "for tau,");
    }

    @Test
    void saysWhichChainDisagreesAndHow() {
        double[][] chains = good();
        chains[2] = Chains.map(good(), x -> x + 50)[2];
        assertRefused(judge(chains), "rhat", "mean is 50\\.\\d in chain 3 but");
        chains[0] = Chains.map(good(), x -> x + 50)[0];
        assertRefused(judge(chains), "rhat", "in chains 2 and 4 but 50");
        chains = good();
        chains[1] = Chains.map(good(), x -> 5 * x)[1];
        assertRefused(judge(chains), "rhat", "sd is [45]\\.\\d+ in chain 2 but");
        Arrays.fill(chains[1], 0.25);
        assertRefused(judge(chains), "rhat", "chain 2 never moves from 0.25");
        chains = good();
        for (double[] chain : chains) {
            Arrays.setAll(chain, i -> chain[i] + i / 300.0);
        }
        assertRefused(judge(chains), "rhat", "first half of chain");
    }

    @Test
    void namesTheChainThatIsStuckInAPoorerMode() {
        double[][] chains = good();
        chains[3] = Chains.map(good(), x -> x + 9)[3];
        List<ChainHealth> health = DoubleStream.of(-10, -10, -10, -45)
                .mapToObj(lp -> new ChainHealth(1000, 0, 0, 1, lp, 0.8))
                .toList();
        List<Summary> summaries = List.of(new ChainSummariser().summarise("x", chains));
        assertRefused(
                Verdict.ofChains(summaries, VARIABLES, health), "rhat", "log density is 35(\\.0)? lower in chain 4");
    }

    @Test
    void chainsWithoutMovementAreRefused() {
        assertRefused(judge(new double[4][100]), "stuck", "No parameter ever moved");
        double[][] two = new double[2][100];
        Arrays.fill(two[1], 1);
        assertRefused(judge(two), "rhat", "chains 1 and 2 never move");
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "4, 1", "1, 2", "4, 3", "4, 5", "4, 10"})
    void tooFewDrawsAreRefused(int chains, int draws) {
        assertRefused(judge(Chains.autoregressive(7, chains, draws, 0)), "low_ess", "draws");
    }

    @Test
    void manyShortChainsAreJudgedByTheirSuperchains() {
        double[][] chains = Chains.autoregressive(8, 1024, 10, 0.9);
        assertThat(judge(chains)).isEmpty();
        for (int chain = 0; chain < chains.length; chain++) {
            double[] draws = chains[chain];
            double start = chain % Superchains.count(chains.length) / 8.0;
            Arrays.setAll(draws, i -> draws[i] + start);
        }
        assertRefused(judge(chains), "nested_rhat", "--warmup");
    }

    @Test
    void oneDivergenceIsNotedAndManyAreRefused() {
        ChainHealth clean = new ChainHealth(5000, 0, 0, 1, 0, 0.8);
        List<Warning> one =
                Verdict.ofChains(List.of(), List.of(), List.of(clean, new ChainHealth(5000, 1, 0, 1, 0, 0.8)));
        assertThat(one).extracting(Warning::code).containsExactly("divergences");
        assertThat(Verdict.isReliable(one)).isTrue();
        List<Warning> many =
                Verdict.ofChains(List.of(), List.of(), List.of(clean, new ChainHealth(5000, 90, 500, 0.1, 0, 0.8)));
        assertRefused(many, "divergences", "90 of 10000 draws .* in chain 2");
        assertThat(many).extracting(Warning::code).containsExactly("divergences", "max_depth", "low_ebfmi");
    }
}
