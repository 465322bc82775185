package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Programs at whose edges a rewrite or a traced branch could part from what Stan does. */
class RewriteSafetyTest {
    private static Model compile(String program) {
        return StanModel.of(Sources.of("edge.stan", program), DataSet.EMPTY, 1);
    }

    private static double logDensity(String blocks, double... point) {
        return compile("parameters { real v; } " + blocks).newDensity().logDensity(point, new double[point.length]);
    }

    @Test
    void aLogarithmThatCancelsKeepsItsDomain() {
        assertThat(logDensity("model { 0 ~ bernoulli_logit(log(v)); target += log1p_exp(log(v + 0.1)); }", -0.5))
                .isNaN();
        assertThat(logDensity("model { target += log1p_exp(log(v)); }", -0.5)).isNaN();
    }

    @Test
    void theRootOfANegativeNumberBreaksItsBound() {
        assertThat(logDensity("transformed parameters { real<lower=0> s = sqrt(v); } model { v ~ std_normal(); }", -1))
                .isNaN();
    }

    @Test
    void theLargestElementLessTheMaximumIsZero() {
        Density density = compile(
                        "parameters { vector<lower=1>[5] x; } transformed parameters { vector<upper=0>[5] d = x - max(x); }")
                .newDensity();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 100; i++) {
            assertThat(density.logDensity(random.doubles(5, -2, 2).toArray())).isFinite();
        }
    }

    @Test
    void aLoopThatRejectsUnderABranchEnds() {
        String model =
                "model { if (v > 0) { int i = 1; while (i <= 3) { if (i == 2) reject(i); i += 1; } } target += v; }";
        assertThat(logDensity(model, -1)).isEqualTo(-1);
        assertThat(logDensity(model, 1)).isNaN();
    }

    @Test
    void aRegressionDrawsOneOutcomeForEachIntercept() {
        Model model = compile(
                "parameters { real v; } generated quantities { int k = sum(bernoulli_logit_glm_rng([0, 0], rep_vector(50 + v, 5), [1, 1]')); }");
        double[] values = new double[2];
        model.newConstrainer().constrain(new double[] {0}, RandomStream.of(1, "test", 0), values);
        assertThat(values[1]).isEqualTo(5);
    }

    @Test
    void aBoundMayHaveAnIndexThatAParameterDecides() {
        Density density = compile(
                        "parameters { real v; } transformed parameters { real<lower=[0, 3][1 + (v > 0)]> w = 2; }")
                .newDensity();
        assertThat(density.logDensity(new double[] {-1})).isZero();
        assertThat(density.logDensity(new double[] {1})).isNaN();
    }

    @Test
    void aBoundThatCannotBeTracedIsRefusedWithItsPlace() {
        assertThatThrownBy(
                        () -> compile(
                                "parameters { real v; } transformed parameters { real<lower=sum([0, 1][1:(1 + (v > 0))])> w = 2; }"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("a bound of w");
    }
}
