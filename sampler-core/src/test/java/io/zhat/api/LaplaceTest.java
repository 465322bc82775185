package io.zhat.api;

import static io.zhat.api.Examples.COIN;
import static io.zhat.api.Examples.ZHAT;
import static io.zhat.api.Examples.assertCovers;
import static io.zhat.api.Examples.codes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.variate.Variate;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaplaceTest {
    private static Model pair(DoubleBinaryOperator logDensity) {
        return Model.builder()
                .parameter("a")
                .parameter("b")
                .logDensity(p -> logDensity.applyAsDouble(p.get("a"), p.get("b")))
                .build();
    }

    @Test
    void theModeIsThatOfTheDeclaredParameterAndTheErrorCoversTheBias() {
        Laplace laplace = ZHAT.laplace(COIN);
        double sd = Math.sqrt(0.25 * 0.75 / 16);
        assertThat(laplace.mode("bias")).isCloseTo(0.25, within(1e-6));
        assertThat(laplace.sd("bias")).isCloseTo(sd, within(1e-6));
        assertThat(laplace.logZ().value())
                .isCloseTo(
                        Math.log(1820 * Math.pow(0.25, 4) * Math.pow(0.75, 12) * sd * Math.sqrt(2 * Math.PI)),
                        within(1e-5));
        assertCovers(laplace.checkedLogZ(), -Math.log(17), 0.005);
        assertThat(laplace.logZ().standardError())
                .isCloseTo(
                        laplace.logZ().value() + Math.log(17),
                        within(4 * laplace.checkedLogZ().standardError()));
        assertThat(codes(laplace)).containsExactly("approximation");
        assertThat(laplace.isReliable()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1, 1e6})
    void theCovarianceIsMinusTheInverseHessian(double scale) {
        // The Hessian is -[[2, 1], [1, 3]], before b is scaled.
        Laplace laplace =
                ZHAT.laplace(pair((a, b) -> -(a - 5) * (a - 5) - (a - 5) * b / scale - 1.5 * Math.pow(b / scale, 2)));
        assertThat(laplace.mode("a")).isCloseTo(5, within(1e-6));
        assertThat(laplace.covariance("a", "a")).isCloseTo(0.6, within(1e-6));
        assertThat(laplace.covariance("a", "b") / scale).isCloseTo(-0.2, within(1e-6));
        assertThat(laplace.covariance("b", "b") / scale / scale).isCloseTo(0.4, within(1e-6));
        assertThat(laplace.logZ().value()).isCloseTo(Math.log(2 * Math.PI * scale / Math.sqrt(5)), within(1e-6));
    }

    @Test
    void aModeOnABoundIsNamedWhetherTheDensityThereIsSteepLevelOrInfinite() {
        for (Variate.Curve curve : List.<Variate.Curve>of(x -> -x, x -> -x * x, x -> -0.5 * Math.log(x) - x)) {
            Laplace laplace = ZHAT.laplace(Examples.of(Bounds.POSITIVE, curve));
            assertThat(laplace.warnings().get(0).message()).contains("on a bound of x");
            assertThat(laplace.mode("x")).isCloseTo(0, within(1e-4));
            assertThat(laplace.sd("x")).isNaN();
            assertThat(laplace.isReliable()).isFalse();
        }
        assertThat(codes(ZHAT.laplace(Examples.of(Bounds.between(0, 1), x -> 5 * Math.log(x)))))
                .contains("mode_on_bound");
    }

    @Test
    void aModeNextToABoundIsNotOnIt() {
        Laplace laplace = ZHAT.laplace(Examples.of(Bounds.POSITIVE, x -> 0.01 * Math.log(x) - x));
        assertThat(laplace.mode("x")).isCloseTo(0.01, within(1e-5));
        assertThat(laplace.sd("x")).isCloseTo(0.1, within(1e-4));
        assertThat(codes(laplace)).containsExactly("poor_approximation");
    }

    @Test
    void aFlatDirectionIsNamed() {
        Laplace sum = ZHAT.laplace(pair((a, b) -> -Math.pow(a + b - 1, 2)));
        assertThat(sum.warnings().get(0).message()).contains("moves a, b,");
        assertThat(sum.logZ().value()).isNaN();
        assertThat(ZHAT.laplace(pair((a, b) -> -a * a)).warnings().get(0).message())
                .contains("moves b,");
        assertThat(codes(ZHAT.laplace(pair((a, b) -> -Math.pow(a * b - 1, 2))))).containsExactly("flat_direction");
        assertThat(codes(ZHAT.laplace(Examples.of(Bounds.NONE, x -> -Math.pow(x, 4)))))
                .containsExactly("flat_direction");
        assertThat(codes(ZHAT.laplace(Examples.of(Bounds.between(0, 1), x -> 0))))
                .containsExactly("flat_direction");
    }

    @Test
    void aLowButWideModeCountsByItsMassAndTheErrorCoversIt() {
        Laplace laplace = ZHAT.laplace(Examples.of(
                Bounds.NONE,
                x -> Math.log(Math.exp(Examples.normal(x, -1, 0.3)) + Math.exp(Examples.normal(x, 200, 30)))));
        assertThat(laplace.mode("x")).isCloseTo(-1, within(1e-6));
        assertThat(codes(laplace)).contains("multiple_modes");
        assertCovers(laplace.checkedLogZ(), Math.log(2), 0.01);
        assertCovers(laplace.logZ(), Math.log(2), 0.75);
    }

    @Test
    void kinksRivalModesAndEndlessSlopesAreNotReliable() {
        assertThat(codes(ZHAT.laplace(Examples.of(Bounds.NONE, x -> -Math.abs(x)))))
                .containsExactly("not_smooth");
        assertThat(codes(ZHAT.laplace(Examples.of(Bounds.NONE, x -> -10 * Math.pow(x * x - 1, 2)))))
                .contains("multiple_modes");
        assertThat(codes(ZHAT.laplace(Examples.of(Bounds.NONE, x -> x)))).containsExactly("no_mode");
        assertThat(ZHAT.laplace(Examples.of(Bounds.NONE, x -> -Math.log1p(Math.exp(-x))))
                        .isReliable())
                .isFalse();
    }
}
