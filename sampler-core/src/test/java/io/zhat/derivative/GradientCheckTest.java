package io.zhat.derivative;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GradientCheckTest {
    /** A normal sample's likelihood of the given size, whose derivative for sigma is off by {@code factor}. */
    private static Model normal(double size, double factor) {
        return Model.builder()
                .parameter("mu")
                .parameter("sigma", Bounds.POSITIVE)
                .logDensity(
                        p -> -size
                                * (Math.log(p.get("sigma")) + 0.5 * Math.pow((p.get("mu") - 50) / p.get("sigma"), 2)),
                        (p, g) -> {
                            double z = (p.get("mu") - 50) / p.get("sigma");
                            g.set("mu", -size * z / p.get("sigma"))
                                    .set("sigma", factor * size * (z * z - 1) / p.get("sigma"));
                        })
                .build();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1, 1e9})
    void aRightGradientPassesAndOneThatIsOnePercentOffIsNamed(double size) {
        for (int i = 0; i < 50; i++) {
            long seed = i;
            GradientCheck.verify(normal(size, 1), seed);
            assertThatThrownBy(() -> GradientCheck.verify(normal(size, 1.01), seed))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("wrong for sigma");
        }
    }

    @Test
    void aGradientOfNaNOrOneThatWasForgottenIsRefused() {
        assertThatThrownBy(() -> GradientCheck.verify(normal(1, Double.NaN), 1)).hasMessageContaining("NaN");
        assertThatThrownBy(() -> GradientCheck.verify(normal(1, 0), 1)).hasMessageContaining("sigma");
    }

    @Test
    void kinksFastWavesAndLargeConstantsRaiseNoAlarm() {
        Model rough = Model.builder()
                .vector("x", 2)
                .logDensity(
                        p -> 1e9 - Math.abs(p.get("x", 0)) + Math.sin(1e4 * p.get("x", 1)),
                        (p, g) -> g.set("x", 0, -Math.signum(p.get("x", 0)))
                                .set("x", 1, 1e4 * Math.cos(1e4 * p.get("x", 1))))
                .build();
        assertThatCode(() -> LongStream.range(0, 200).forEach(seed -> GradientCheck.verify(rough, seed)))
                .doesNotThrowAnyException();
    }
}
