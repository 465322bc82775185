package io.zhat.simd;

import static io.zhat.simd.VectorLanes.SPECIES;
import static io.zhat.simd.VectorLanes.WIDTH;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

/**
 * {@link Elementary} lane by lane. The methods are short and their constants ready-made, so that each fits the
 * JIT's inlining budget; see {@link VectorLanes}.
 */
final class VectorElementary {
    private static final DoubleVector ONE = all(1);
    private static final DoubleVector TWO = all(2);
    private static final DoubleVector HALF = all(0.5);
    private static final DoubleVector EXP_MIN = all(Elementary.EXP_MIN);
    private static final DoubleVector EXP_MAX = all(Elementary.EXP_MAX);
    private static final DoubleVector LOG2_E = all(Elementary.LOG2_E);
    private static final DoubleVector ROUNDER = all(Elementary.ROUNDER);
    private static final DoubleVector LN2_HIGH = all(Elementary.LN2_HIGH);
    private static final DoubleVector LN2_LOW = all(Elementary.LN2_LOW);
    private static final DoubleVector BIASED_TWO_TO_52 = all(0x1p52 + Elementary.BIAS);

    private static final LongVector BIAS = bits(Elementary.BIAS);
    private static final LongVector EXPONENT = bits(Elementary.EXPONENT);
    private static final LongVector EXPONENT_STEP = bits(1L << 52);
    private static final LongVector MANTISSA = bits(Elementary.MANTISSA);
    private static final LongVector SQRT_HALF = bits(Elementary.SQRT_HALF_BITS);
    private static final LongVector TO_SQRT_TWO = bits(Elementary.ONE_BITS - Elementary.SQRT_HALF_BITS);
    private static final LongVector TWO_TO_52 = bits(Elementary.TWO_TO_52_BITS);

    private static final DoubleVector E2 = all(Elementary.E2), E3 = all(Elementary.E3), E4 = all(Elementary.E4);
    private static final DoubleVector E5 = all(Elementary.E5), E6 = all(Elementary.E6), E7 = all(Elementary.E7);
    private static final DoubleVector E8 = all(Elementary.E8), E9 = all(Elementary.E9), E10 = all(Elementary.E10);
    private static final DoubleVector E11 = all(Elementary.E11), E12 = all(Elementary.E12), E13 = all(Elementary.E13);
    private static final DoubleVector L3 = all(2.0 / 3), L5 = all(2.0 / 5), L7 = all(2.0 / 7), L9 = all(2.0 / 9);
    private static final DoubleVector L11 = all(2.0 / 11), L13 = all(2.0 / 13), L15 = all(2.0 / 15);
    private static final DoubleVector L17 = all(2.0 / 17), L19 = all(2.0 / 19), L21 = all(2.0 / 21);

    private VectorElementary() {}

    static void exp(double[] a, int ai, double[] out, int o, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, a, ai + i);
            x = x.blend(EXP_MIN, x.lt(EXP_MIN)).blend(EXP_MAX, x.compare(GT, EXP_MAX));
            DoubleVector rounded = x.fma(LOG2_E, ROUNDER);
            DoubleVector minusK = ROUNDER.sub(rounded);
            DoubleVector r = minusK.fma(LN2_LOW, minusK.fma(LN2_HIGH, x));
            DoubleVector p = r.fma(E13, E12).fma(r, E11).fma(r, E10).fma(r, E9);
            p = p.fma(r, E8).fma(r, E7).fma(r, E6).fma(r, E5);
            p = p.fma(r, E4).fma(r, E3).fma(r, E2).fma(r, ONE).fma(r, ONE);
            LongVector bits = rounded.reinterpretAsLongs().add(BIAS).add(BIAS);
            LongVector half = bits.lanewise(LSHR, 1);
            p.mul(half.lanewise(LSHL, 52).reinterpretAsDoubles())
                    .mul(bits.sub(half).lanewise(LSHL, 52).reinterpretAsDoubles())
                    .intoArray(out, o + i);
        }
    }

    /** Writes log(a + shift), for a shift of 0 or 1. A vector with a zero, a NaN or the like goes the scalar way. */
    static void log(double[] a, int ai, double shift, double[] out, int o, int n) {
        if (areOrdinary(a, ai, shift, n)) {
            logOfOrdinary(a, ai, shift, out, o, n);
        } else if (n > WIDTH) {
            int half = (n / 2) & -WIDTH;
            log(a, ai, shift, out, o, half);
            log(a, ai + half, shift, out, o + half, n - half);
        } else {
            for (int i = 0; i < n; i++) {
                out[o + i] = Elementary.log(a[ai + i], shift);
            }
        }
    }

    /** A number is positive, normal and finite if neither a step up nor a step down in its exponent sets the sign. */
    private static boolean areOrdinary(double[] a, int ai, double shift, int n) {
        LongVector signs = LongVector.zero(EXPONENT_STEP.species());
        for (int i = 0; i < n; i += WIDTH) {
            LongVector bits =
                    DoubleVector.fromArray(SPECIES, a, ai + i).add(shift).reinterpretAsLongs();
            signs = signs.lanewise(OR, bits.add(EXPONENT_STEP).lanewise(OR, bits.sub(EXPONENT_STEP)));
        }
        return signs.reduceLanes(OR) >= 0;
    }

    private static void logOfOrdinary(double[] a, int ai, double shift, double[] out, int o, int n) {
        DoubleVector shifts = DoubleVector.broadcast(SPECIES, shift);
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, a, ai + i);
            DoubleVector sum = x.add(shifts);
            LongVector bits = sum.reinterpretAsLongs().add(TO_SQRT_TWO);
            DoubleVector scale = bits.and(EXPONENT)
                    .lanewise(XOR, EXPONENT)
                    .reinterpretAsDoubles()
                    .mul(HALF);
            DoubleVector e = bits.lanewise(LSHR, 52)
                    .lanewise(OR, TWO_TO_52)
                    .reinterpretAsDoubles()
                    .sub(BIASED_TWO_TO_52);
            DoubleVector f = x.sub(sum.sub(shifts))
                    .fma(
                            scale,
                            bits.and(MANTISSA)
                                    .add(SQRT_HALF)
                                    .reinterpretAsDoubles()
                                    .sub(ONE));
            DoubleVector s = f.div(f.add(TWO));
            DoubleVector z = s.mul(s);
            DoubleVector p = z.fma(L21, L19).fma(z, L17).fma(z, L15).fma(z, L13);
            p = p.fma(z, L11).fma(z, L9).fma(z, L7).fma(z, L5).fma(z, L3);
            e.fma(LN2_HIGH, s.fma(p.fma(z, f.neg()), e.mul(LN2_LOW)).add(f)).intoArray(out, o + i);
        }
    }

    private static DoubleVector all(double value) {
        return DoubleVector.broadcast(SPECIES, value);
    }

    private static LongVector bits(long value) {
        return LongVector.broadcast(SPECIES.withLanes(long.class), value);
    }
}
