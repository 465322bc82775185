package io.zhat.stan.library.univariate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.stan.library.scalar.ScalarCall;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WienerTest {
    private static final double TAU = 0.2;
    private static final String PARAMETERS = "1.5 0.2 0.3 0.8";

    @Test
    void theMassIsTheChanceOfTheUpperBarrier() {
        double gamblersRuin = Math.expm1(-2 * 0.8 * 1.5 * 0.3) / Math.expm1(-2 * 0.8 * 1.5);
        assertThat(logMass(TAU, Double.POSITIVE_INFINITY)).isCloseTo(Math.log(gamblersRuin), within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.21, 0.4, 0.45, 1.3, 1.35, 40})
    void theTailsAreIntegralsOfTheDensity(double y) {
        assertThat(ScalarCall.of("wiener_lcdf_unnorm", y + " " + PARAMETERS).value())
                .isCloseTo(logMass(TAU, y), within(1e-10));
        assertThat(ScalarCall.of("wiener_lccdf_unnorm", y + " " + PARAMETERS).value())
                .isCloseTo(logMass(y, Double.POSITIVE_INFINITY), within(1e-10));
    }

    @Test
    void variabilityMixesTheBasicDensity() {
        double overDrift =
                Quadrature.logIntegral(z -> logDensity("0.9 1.5 0.2 0.3 " + (0.8 + 0.6 * z)) - z * z / 2, -9, 9);
        assertThat(logDensity("0.9 " + PARAMETERS + " 0.6"))
                .isCloseTo(overDrift - Math.log(2 * Math.PI) / 2, within(1e-10));
        double overStart = Quadrature.logIntegral(beta -> logDensity("0.9 1.5 0.2 " + beta + " 0.8 0.6"), 0.1, 0.5);
        assertThat(logDensity("0.9 " + PARAMETERS + " 0.6 0.4 0.")).isCloseTo(overStart - Math.log(0.4), within(1e-10));
        assertThat(logDensity("0.9 " + PARAMETERS + " 0. 0. 0.9"))
                .isCloseTo(logMass(TAU, 0.9) - Math.log(0.9), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "wiener_lpdf, 0.5 1.5 0.2 0.3 0.8",
        "wiener_lpdf, 2.5 1.5 0.2 0.3 0.8 0.6",
        "wiener_lpdf, 0.9 1.5 0.2 0.3 0.8 0.6 0.2 0.1",
        "wiener_lpdf, 0.5 1.5 0.2 0.3 0.8 0.6 0.2 0.7",
        "wiener_lcdf_unnorm, 0.9 1.5 0.2 0.3 0.8 0.6 0.2 0.1",
        "wiener_lccdf_unnorm, 0.5 1.5 0.2 0.3 -0.8 0.6 0.2 0.7",
        "wiener_lcdf_unnorm, 2.5 1.5 0.2 0.3 0.",
        "wiener_lccdf_unnorm, 0.3 1.5 0.2 0.3 -0.8"
    })
    void derivativesAgreeWithDifferences(String name, String arguments) {
        ScalarCall call = ScalarCall.of(name, arguments);
        List<Double> slopes = call.run(ScalarCall.Mode.COMPILED).slopes();
        for (int i = 0; i < slopes.size(); i++) {
            assertThat(slopes.get(i)).isCloseTo(call.difference(i, 1e-4), within(1e-8));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.21, 0.6 0. 0.", "0.9, 0. 0.4 0.", "0.9, 1.6 0.2 0.3", "0.4, 0.6 0.2 0.3", "40., 0. 0. 0.3"})
    void theTailsWithVariabilityAreIntegralsOfTheDensity(double y, String variability) {
        String rest = " " + PARAMETERS + " " + variability;
        DoubleUnaryOperator log = at -> logDensity(at + rest);
        // The density has a kink where the range of non-decision times ends.
        double kink = TAU + 0.3;
        double below = Math.exp(Quadrature.logIntegral(log, TAU, Math.min(y, kink)))
                + (y > kink ? Math.exp(Quadrature.logIntegral(log, kink, y)) : 0);
        double above = Math.exp(Quadrature.logIntegral(log, Math.max(y, kink), y + 20))
                + (y < kink ? Math.exp(Quadrature.logIntegral(log, y, kink)) : 0);
        assertThat(ScalarCall.of("wiener_lcdf_unnorm", y + rest).value()).isCloseTo(Math.log(below), within(1e-8));
        assertThat(ScalarCall.of("wiener_lccdf_unnorm", y + rest + " 1e-4").value())
                .isCloseTo(Math.log(above), within(1e-8));
    }

    private static double logDensity(String arguments) {
        return ScalarCall.of("wiener_lpdf", arguments).value();
    }

    private static double logMass(double from, double to) {
        return Quadrature.logIntegral(y -> logDensity(y + " " + PARAMETERS), from, to);
    }
}
