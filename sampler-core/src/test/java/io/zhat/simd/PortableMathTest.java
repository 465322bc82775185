package io.zhat.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;
import org.apache.commons.math3.dfp.DfpMath;
import org.junit.jupiter.api.Test;

/** The answers come from commons-math's decimal arithmetic with 40 digits, and the special values from StrictMath. */
class PortableMathTest {
    private static final DfpField FIELD = new DfpField(40);
    private static final int TRIALS = 300;
    private static final double[] SPECIAL = {
        0.0,
        -0.0,
        1,
        -1,
        2,
        -2,
        3,
        -3,
        0.5,
        -0.5,
        10,
        699.9,
        709.7,
        710,
        -699.9,
        -745,
        -746.5,
        1e7,
        0x1p31,
        0x1p53,
        -0x1p53,
        1e300,
        -1e300,
        Double.MIN_VALUE,
        Double.MIN_NORMAL,
        Double.MAX_VALUE,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        Double.NaN
    };

    private final SplittableRandom random = new SplittableRandom(1);

    private static Dfp exact(double x) {
        return FIELD.newDfp(new BigDecimal(x).round(new MathContext(40)).toString());
    }

    private static void assertWithin(double ulps, double value, Dfp truth) {
        assertThat(exact(value).subtract(truth).divide(exact(Math.ulp(value))).toDouble())
                .as("ulps from %s", truth)
                .isBetween(-ulps, ulps);
    }

    @Test
    void theExponentialTheLogarithmAndPowersAreAllButCorrectlyRounded() {
        for (int trial = 0; trial < TRIALS; trial++) {
            double x = random.nextDouble(-700, 700) / (1 << random.nextInt(20));
            double base = PortableMath.exp(x);
            double y = random.nextDouble(-690, 690) / x;
            assertWithin(0.52, base, DfpMath.exp(exact(x)));
            Dfp log = DfpMath.log(exact(base));
            assertWithin(0.52, PortableMath.log(base), log);
            assertWithin(0.55, PortableMath.pow(base, y), DfpMath.exp(log.multiply(exact(y))));
        }
    }

    /** Multiples of a quarter turn lose the most digits. */
    @Test
    void theSineAndTheCosineAreWithinAnUlpOfStrictMaths() {
        for (int trial = 0; trial < 100 * TRIALS; trial++) {
            double x = trial % 2 == 0
                    ? random.nextDouble(-1e6, 1e6) / (1 << random.nextInt(24))
                    : random.nextInt(-600_000, 600_000) * Math.PI / 2;
            assertClose(PortableMath.sin(x), StrictMath.sin(x), "sin " + x);
            assertClose(PortableMath.cos(x), StrictMath.cos(x), "cos " + x);
        }
    }

    @Test
    void specialValuesAreStrictMathsAndExactResultsAreExact() {
        for (double x : SPECIAL) {
            assertClose(PortableMath.exp(x), StrictMath.exp(x), "exp " + x);
            assertClose(PortableMath.log(x), StrictMath.log(x), "log " + x);
            assertClose(PortableMath.sin(x), StrictMath.sin(x), "sin " + x);
            assertClose(PortableMath.cos(x), StrictMath.cos(x), "cos " + x);
            for (double y : SPECIAL) {
                assertClose(PortableMath.pow(x, y), StrictMath.pow(x, y), x + " ^ " + y);
            }
        }
        assertThat(List.of(PortableMath.exp(0), PortableMath.log(1), PortableMath.cos(0), PortableMath.pow(81, 0.25)))
                .containsExactly(1.0, 0.0, 1.0, 3.0);
        for (int base = -12; base <= 12; base++) {
            long power = 1;
            for (int n = 0; n <= 14; n++, power *= base) {
                assertThat(PortableMath.pow(base, n)).isEqualTo((double) power);
            }
        }
    }

    private static void assertClose(double value, double expected, String what) {
        long steps = Math.abs(Double.doubleToLongBits(value) - Double.doubleToLongBits(expected));
        assertThat(steps).as(what).isBetween(0L, expected != 0 && Double.isFinite(expected) ? 1L : 0L);
    }
}
