package io.zhat.simd;

/**
 * The exponential and the logarithm, within an ulp or so, in operations that vector units have. The Vector API's own
 * change their last bit when the JIT compiles them.
 */
final class Elementary {
    static final double EXP_MIN = -746;
    static final double EXP_MAX = 710;
    static final double LOG2_E = 0x1.71547652b82fep0;
    static final double LN2_HIGH = 0x1.62e42fefa39efp-1;
    static final double LN2_LOW = 0x1.abc9e3b39803fp-56;
    /** Adding this rounds a small number to an integer, which then stands in the low bits. */
    static final double ROUNDER = 0x1.8p52;

    static final double E2 = 1.0 / 2;
    static final double E3 = E2 / 3;
    static final double E4 = E3 / 4;
    static final double E5 = E4 / 5;
    static final double E6 = E5 / 6;
    static final double E7 = E6 / 7;
    static final double E8 = E7 / 8;
    static final double E9 = E8 / 9;
    static final double E10 = E9 / 10;
    static final double E11 = E10 / 11;
    static final double E12 = E11 / 12;
    static final double E13 = E12 / 13;

    static final long BIAS = 1023;
    static final long EXPONENT = 0x7ffL << 52;
    static final long MANTISSA = (1L << 52) - 1;
    static final long SQRT_HALF_BITS = 0x3fe6a09e667f3bcdL;
    static final long ONE_BITS = BIAS << 52;
    static final long TWO_TO_52_BITS = (BIAS + 52) << 52;

    private Elementary() {}

    /** exp x = 2^k exp r with |r| at most (log 2) / 2. The power comes in two halves, so that it cannot overflow. */
    static double exp(double argument) {
        double x = argument < EXP_MIN ? EXP_MIN : argument > EXP_MAX ? EXP_MAX : argument;
        double rounded = Math.fma(x, LOG2_E, ROUNDER);
        double k = rounded - ROUNDER;
        double r = Math.fma(k, -LN2_LOW, Math.fma(k, -LN2_HIGH, x));
        double p = Math.fma(Math.fma(Math.fma(Math.fma(r, E13, E12), r, E11), r, E10), r, E9);
        p = Math.fma(Math.fma(Math.fma(Math.fma(p, r, E8), r, E7), r, E6), r, E5);
        p = Math.fma(Math.fma(Math.fma(Math.fma(Math.fma(p, r, E4), r, E3), r, E2), r, 1), r, 1);
        long bits = Double.doubleToRawLongBits(rounded);
        long half = bits >>> 1;
        return p * Double.longBitsToDouble((half + BIAS) << 52) * Double.longBitsToDouble((bits - half + BIAS) << 52);
    }

    /**
     * Returns log(x + shift) = e log 2 + 2 atanh s, for a shift of 0 or 1. Here x + shift = 2^e (1 + f), with 1 + f
     * within a factor sqrt 2 of 1, and s = f / (2 + f). The rounding error of the sum goes back into f.
     */
    static double log(double x, double shift) {
        double sum = x + shift;
        if (!(sum >= Double.MIN_NORMAL && sum < Double.POSITIVE_INFINITY)) {
            return PortableMath.log(sum);
        }
        long bits = Double.doubleToRawLongBits(sum) + (ONE_BITS - SQRT_HALF_BITS);
        double scale = Double.longBitsToDouble((bits & EXPONENT) ^ EXPONENT) * 0.5;
        double e = (double) ((bits >>> 52) - BIAS);
        double f = Math.fma(x - (sum - shift), scale, Double.longBitsToDouble((bits & MANTISSA) + SQRT_HALF_BITS) - 1);
        double s = f / (f + 2);
        double z = s * s;
        double p = Math.fma(Math.fma(Math.fma(Math.fma(z, 2.0 / 21, 2.0 / 19), z, 2.0 / 17), z, 2.0 / 15), z, 2.0 / 13);
        p = Math.fma(
                Math.fma(Math.fma(Math.fma(Math.fma(p, z, 2.0 / 11), z, 2.0 / 9), z, 2.0 / 7), z, 0.4), z, 2.0 / 3);
        return Math.fma(e, LN2_HIGH, Math.fma(s, Math.fma(p, z, -f), e * LN2_LOW) + f);
    }
}
