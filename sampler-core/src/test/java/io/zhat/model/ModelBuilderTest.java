package io.zhat.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.derivative.Differences;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelBuilderTest {
    static Stream<Bounds> bounds() {
        return Stream.of(Bounds.NONE, Bounds.above(1), Bounds.below(1), Bounds.between(-1, 2));
    }

    private static Model bell(Bounds bounds) {
        return Model.builder()
                .parameter("x", bounds)
                .logDensity(p -> -Math.abs(p.get("x") - 1), (p, g) -> g.set("x", -Math.signum(p.get("x") - 1)))
                .build();
    }

    @ParameterizedTest
    @MethodSource("bounds")
    void theJacobianKeepsTheIntegral(Bounds bounds) {
        Density density = bell(bounds).newDensity();
        double integral = new SimpsonIntegrator(1e-7, 1e-12, 10, 30)
                .integrate(1 << 22, u -> Math.exp(density.logDensity(new double[] {u})), -31, 33);
        assertThat(integral).isCloseTo(2 - Math.exp(bounds.lower() - 1) - Math.exp(1 - bounds.upper()), within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("bounds")
    void theChainRuleAgreesWithFiniteDifferences(Bounds bounds) {
        for (Density density : List.of(bell(bounds).newDensity(), bell(bounds).newDensityWithoutJacobian())) {
            double[] point = {-0.7};
            double[] gradient = {9};
            density.logDensity(point, gradient);
            assertThat(gradient[0]).isCloseTo(Differences.slope(density, point, 0, 1e-5), within(1e-8));
        }
    }

    @ParameterizedTest
    @MethodSource("bounds")
    void unconstrainingUndoesConstraining(Bounds bounds) {
        double[] value = new double[1];
        bell(bounds).newConstrainer().constrain(new double[] {0.3}, Generator.XOSHIRO.create(1), value);
        double[] point = new double[1];
        bell(bounds).unconstrain(Map.of("x", value), point);
        assertThat(point[0]).isCloseTo(0.3, within(1e-14));
    }

    @Test
    void thePriorStandsApartFromTheLikelihood() {
        Distribution exponential = Distribution.exponential(0, 2);
        Model model = Model.builder()
                .parameter("rate", Bounds.POSITIVE)
                .logDensity(p -> -7)
                .prior(p -> exponential.logDensity(p.get("rate")), (random, draw) -> draw.set("rate", 3))
                .build();
        Prior prior = model.prior().orElseThrow();
        double[] point = new double[1];
        prior.draw(Generator.XOSHIRO.create(1), point);
        assertThat(point[0]).isEqualTo(Math.log(3));
        assertThat(prior.newDensity().logDensity(point)).isCloseTo(Math.log(6) - 6, within(1e-14));
        assertThat(model.newDensity().logDensity(point)).isCloseTo(Math.log(6) - 13, within(1e-14));
        assertThat(model.hasGradient()).isFalse();
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> Model.builder().parameter("a").vector("a", 2))
                .hasMessageContaining("two variables named a");
        assertThatThrownBy(() -> Model.builder().parameter("a b")).hasMessageContaining("cannot name");
        assertThatThrownBy(() -> Model.builder().parameter("a").build()).hasMessageContaining("log density");
        assertThatThrownBy(() -> Bounds.between(1, 1)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> bell(Bounds.POSITIVE).unconstrain(Map.of("x", new double[] {-1}), new double[1]))
                .hasMessageContaining("x is -1.0");
        Model model = Model.builder()
                .vector("beta", 2)
                .prior(p -> p.get("beta", 2), (random, draw) -> draw.set("beta", 0, 1))
                .build();
        assertThatThrownBy(() -> model.newDensity().logDensity(new double[2]))
                .hasMessage("beta has indexes 0 to 1, not 2");
        assertThatThrownBy(() -> model.prior().orElseThrow().draw(Generator.XOSHIRO.create(1), new double[2]))
                .hasMessageContaining("does not set beta[2]");
    }

    @Test
    void aModelClassHasNoGradientUnlessItsDensityHasOne() {
        record Plain(int dimension) implements Model {
            @Override
            public Density newDensity() {
                return point -> -point[0] * point[0];
            }
        }
        assertThat(new Plain(1).hasGradient()).isFalse();
    }
}
