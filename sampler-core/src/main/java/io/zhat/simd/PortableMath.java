package io.zhat.simd;

/**
 * Elementary functions that give the same bits on every processor and JVM, within an ulp of the truth. Those of
 * {@link Math} are written for each processor, and those of {@link StrictMath} are several times slower, so they serve
 * only the rare arguments here. The exponential and the logarithm reduce their argument by a table (Tang 1989, 1990).
 */
public final class PortableMath {
    private static final int TABLE_BITS = 7;
    private static final int TABLE_SIZE = 1 << TABLE_BITS;

    /** Below this, neither an exponential nor its scale leaves the normal numbers. */
    private static final double ORDINARY_EXPONENT = 700;

    /** The bits of about 1 / sqrt 2, where the intervals of the logarithm begin. Two of them meet at 1. */
    private static final long FIRST_INTERVAL = 0x3fe6a00000000000L;

    /** Adding and subtracting this leaves a multiple of 2^-42, so that k log 2 + log c is exact for any exponent k. */
    private static final double TO_42_BITS = 0x1.8p10;

    private static final double LN2_SHORT = Elementary.LN2_HIGH + TO_42_BITS - TO_42_BITS;
    private static final double LN2_REST = Elementary.LN2_HIGH - LN2_SHORT + Elementary.LN2_LOW;

    /** Three doubles whose sum is pi / 2. They reduce any angle up to {@link #ORDINARY_ANGLE} without loss. */
    private static final double HALF_PI = 0x1.921fb54442d18p0,
            HALF_PI_2 = 0x1.1a62633145c07p-54,
            HALF_PI_3 = -0x1.f1976b7ed8fbcp-110;

    private static final double ORDINARY_ANGLE = 0x1p20;

    /** For each j, 2^(j / 128) and its relative rounding error. */
    private static final double[] POWERS = new double[2 * TABLE_SIZE];

    /** For each interval, 1 / c for a c near its middle, and log c in two parts. A fourth place is unused. */
    private static final double[] LOGS = new double[4 * TABLE_SIZE];

    static {
        DoubleDouble root = DoubleDouble.of(2);
        for (int halving = 0; halving < TABLE_BITS; halving++) {
            root = root.sqrt();
        }
        DoubleDouble power = DoubleDouble.of(1);
        for (int j = 0; j < TABLE_SIZE; j++) {
            POWERS[2 * j] = power.high();
            POWERS[2 * j + 1] = power.low() / power.high();
            power = power.times(root);

            double from = Double.longBitsToDouble(FIRST_INTERVAL + ((long) j << (52 - TABLE_BITS)));
            double to = Double.longBitsToDouble(FIRST_INTERVAL + ((j + 1L) << (52 - TABLE_BITS)));
            // With only 8 bits in 1 / c, z / c - 1 is exact. Beside 1, c is 1, so that nothing cancels.
            double grid = from < 1 ? TABLE_SIZE : 2 * TABLE_SIZE;
            double inverse = from == 1 || to == 1 ? 1 : Math.rint(2 * grid / (from + to)) / grid;
            DoubleDouble log = DoubleDouble.log(inverse);
            LOGS[4 * j] = inverse;
            LOGS[4 * j + 1] = -log.high() + TO_42_BITS - TO_42_BITS;
            LOGS[4 * j + 2] = -log.high() - LOGS[4 * j + 1] - log.low();
        }
    }

    private PortableMath() {}

    public static double exp(double x) {
        return Math.abs(x) < ORDINARY_EXPONENT ? exp(x, 0) : x < Elementary.EXP_MIN ? 0 : StrictMath.exp(x);
    }

    /** Returns exp(x + tail) = 2^(k / 128) exp r, with |r| at most (log 2) / 256. */
    private static double exp(double x, double tail) {
        double rounded = Math.fma(x, Elementary.LOG2_E * TABLE_SIZE, Elementary.ROUNDER);
        long bits = Double.doubleToRawLongBits(rounded);
        double k = rounded - Elementary.ROUNDER;
        double r =
                Math.fma(k, -Elementary.LN2_HIGH / TABLE_SIZE, x) + Math.fma(k, -Elementary.LN2_LOW / TABLE_SIZE, tail);
        int j = 2 * ((int) bits & (TABLE_SIZE - 1));
        double scale = Double.longBitsToDouble(Double.doubleToRawLongBits(POWERS[j]) + (bits >> TABLE_BITS << 52));
        double r2 = r * r;
        double series = Math.fma(r2, Math.fma(r, 1.0 / 120, 1.0 / 24), Math.fma(r, 1.0 / 6, 0.5));
        return Math.fma(scale, Math.fma(r2, series, r + POWERS[j + 1]), scale);
    }

    /** Returns log x = k log 2 + log c + log(1 + r), where x = 2^k z and r = z / c - 1 is below 1 / 128. */
    public static double log(double x) {
        if (!isOrdinary(x)) {
            return x == 0 ? Double.NEGATIVE_INFINITY : StrictMath.log(x);
        }
        long shifted = Double.doubleToRawLongBits(x) - FIRST_INTERVAL;
        int j = interval(shifted);
        double k = (int) (shifted >> 52);
        double r = remainder(shifted, j);
        double large = Math.fma(k, LN2_SHORT, LOGS[j + 1]);
        double high = large + r;
        double low = Math.fma(k, LN2_REST, LOGS[j + 2]) + (large - high + r);
        double r2 = r * r;
        return high + Math.fma(r2, Math.fma(r, logSeries(r, r2), -0.5), low);
    }

    private static boolean isOrdinary(double x) {
        return x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE;
    }

    private static int interval(long shifted) {
        return 4 * ((int) (shifted >> (52 - TABLE_BITS)) & (TABLE_SIZE - 1));
    }

    private static double remainder(long shifted, int j) {
        return Math.fma(Double.longBitsToDouble((shifted & Elementary.MANTISSA) + FIRST_INTERVAL), LOGS[j], -1);
    }

    /** Returns (log(1 + r) - r + r^2 / 2) / r^3. */
    private static double logSeries(double r, double r2) {
        double last = Math.fma(r2, 1.0 / 9, Math.fma(r, -1.0 / 8, 1.0 / 7));
        return Math.fma(r2, Math.fma(r2, last, Math.fma(r, -1.0 / 6, 0.2)), Math.fma(r, -0.25, 1.0 / 3));
    }

    public static double pow(double x, double y) {
        if (y == 2) {
            return x * x;
        }
        double size = isOrdinary(Math.abs(x)) && (x > 0 || y == (int) y) ? ordinaryPow(Math.abs(x), y) : Double.NaN;
        return Double.isNaN(size) ? StrictMath.pow(x, y) : x < 0 && ((int) y & 1) == 1 ? -size : size;
    }

    /** Returns NaN unless the result is ordinary. y magnifies the error of log x, so that is kept to 68 bits. */
    private static double ordinaryPow(double x, double y) {
        long shifted = Double.doubleToRawLongBits(x) - FIRST_INTERVAL;
        int j = interval(shifted);
        double k = (int) (shifted >> 52);
        double r = remainder(shifted, j);
        double large = Math.fma(k, LN2_SHORT, LOGS[j + 1]);
        double linear = large + r;
        double r2 = r * r;
        double quadratic = linear - 0.5 * r2;
        double errors = (large - linear + r) + (linear - quadratic - 0.5 * r2) - 0.5 * Math.fma(r, r, -r2);
        double rest = Math.fma(r * r2, logSeries(r, r2), Math.fma(k, LN2_REST, LOGS[j + 2]) + errors);
        double log = quadratic + rest;
        double exponent = y * log;
        return Math.abs(exponent) < ORDINARY_EXPONENT
                ? exp(exponent, Math.fma(y, quadratic - log + rest, Math.fma(y, log, -exponent)))
                : Double.NaN;
    }

    public static double sin(double x) {
        return x != 0 && Math.abs(x) < ORDINARY_ANGLE ? sinAfter(x, 0) : StrictMath.sin(x);
    }

    public static double cos(double x) {
        return Math.abs(x) < ORDINARY_ANGLE ? sinAfter(x, 1) : StrictMath.cos(x);
    }

    /** Returns the sine of x plus so many quarter turns, by Taylor's series within pi / 4 of the nearest axis. */
    private static double sinAfter(double x, int quarters) {
        double rounded = Math.fma(x, 1 / HALF_PI, Elementary.ROUNDER);
        double n = rounded - Elementary.ROUNDER;
        double exact = Math.fma(-n, HALF_PI, x);
        double product = n * HALF_PI_2;
        double r = exact - product;
        double part = r - exact;
        double tail =
                (exact - (r - part)) - (product + part) - Math.fma(n, HALF_PI_3, Math.fma(n, HALF_PI_2, -product));
        int quadrant = (int) Double.doubleToRawLongBits(rounded) + quarters;
        double value = (quadrant & 1) == 0 ? sinNearZero(r, tail) : cosNearZero(r, tail);
        return (1 - (quadrant & 2)) * value;
    }

    private static double sinNearZero(double r, double tail) {
        double z = r * r;
        double p = Math.fma(Math.fma(z, 1 / 355687428096000.0, -1 / 1307674368000.0), z, 1 / 6227020800.0);
        p = Math.fma(Math.fma(Math.fma(p, z, -1 / 39916800.0), z, 1 / 362880.0), z, -1 / 5040.0);
        p = Math.fma(Math.fma(p, z, 1 / 120.0), z, -1 / 6.0);
        return r + Math.fma(r * z, p, Math.fma(-0.5 * z, tail, tail));
    }

    private static double cosNearZero(double r, double tail) {
        double z = r * r;
        double p = Math.fma(Math.fma(z, 1 / 20922789888000.0, -1 / 87178291200.0), z, 1 / 479001600.0);
        p = Math.fma(Math.fma(Math.fma(p, z, -1 / 3628800.0), z, 1 / 40320.0), z, -1 / 720.0);
        double high = 1 - 0.5 * z;
        return high + Math.fma(z * z, Math.fma(p, z, 1 / 24.0), Math.fma(-0.5 * r, r, 1 - high) - r * tail);
    }
}
