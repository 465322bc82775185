package io.zhat.simd;

import static io.zhat.simd.VectorLanes.SPECIES;
import static io.zhat.simd.VectorLanes.WIDTH;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;

/** {@link Elementary} lane by lane, and without branches: a rare one would send the loop back to the interpreter. */
final class VectorElementary {
    private static final DoubleVector EXP_MIN = all(Elementary.EXP_MIN);
    private static final DoubleVector EXP_MAX = all(Elementary.EXP_MAX);
    private static final DoubleVector LOG2_E = all(Elementary.LOG2_E);
    private static final DoubleVector ROUNDER = all(Elementary.ROUNDER);
    private static final DoubleVector LN2_HIGH = all(Elementary.LN2_HIGH);
    private static final DoubleVector LN2_LOW = all(Elementary.LN2_LOW);
    private static final DoubleVector ONE = all(1);
    private static final DoubleVector INFINITY = all(Double.POSITIVE_INFINITY);
    private static final DoubleVector E2 = all(Elementary.E2);
    private static final DoubleVector E3 = all(Elementary.E3);
    private static final DoubleVector E4 = all(Elementary.E4);
    private static final DoubleVector E5 = all(Elementary.E5);
    private static final DoubleVector E6 = all(Elementary.E6);
    private static final DoubleVector E7 = all(Elementary.E7);
    private static final DoubleVector E8 = all(Elementary.E8);
    private static final DoubleVector E9 = all(Elementary.E9);
    private static final DoubleVector E10 = all(Elementary.E10);
    private static final DoubleVector E11 = all(Elementary.E11);
    private static final DoubleVector E12 = all(Elementary.E12);
    private static final DoubleVector E13 = all(Elementary.E13);
    private static final DoubleVector L3 = all(2.0 / 3);
    private static final DoubleVector L5 = all(2.0 / 5);
    private static final DoubleVector L7 = all(2.0 / 7);
    private static final DoubleVector L9 = all(2.0 / 9);
    private static final DoubleVector L11 = all(2.0 / 11);
    private static final DoubleVector L13 = all(2.0 / 13);
    private static final DoubleVector L15 = all(2.0 / 15);
    private static final DoubleVector L17 = all(2.0 / 17);
    private static final DoubleVector L19 = all(2.0 / 19);
    private static final DoubleVector L21 = all(2.0 / 21);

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
            LongVector bits = rounded.reinterpretAsLongs();
            LongVector half = bits.lanewise(LSHR, 1);
            DoubleVector first = half.add(Elementary.BIAS).lanewise(LSHL, 52).reinterpretAsDoubles();
            DoubleVector second =
                    bits.sub(half).add(Elementary.BIAS).lanewise(LSHL, 52).reinterpretAsDoubles();
            p.mul(first).mul(second).intoArray(out, o + i);
        }
    }

    static void log(double[] a, int ai, double[] out, int o, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, a, ai + i);
            VectorMask<Double> subnormal = x.lt(Double.MIN_NORMAL);
            LongVector bits = x.blend(x.mul(0x1p54), subnormal)
                    .reinterpretAsLongs()
                    .add(Elementary.ONE_BITS - Elementary.SQRT_HALF_BITS);
            DoubleVector e = bits.lanewise(LSHR, 52)
                    .or(Elementary.TWO_TO_52_BITS)
                    .reinterpretAsDoubles()
                    .sub(0x1p52 + Elementary.BIAS);
            e = e.blend(e.sub(54), subnormal);
            DoubleVector f = bits.and(Elementary.MANTISSA)
                    .add(Elementary.SQRT_HALF_BITS)
                    .reinterpretAsDoubles()
                    .sub(ONE);
            DoubleVector s = f.div(f.add(2));
            DoubleVector z = s.mul(s);
            DoubleVector p = z.fma(L21, L19).fma(z, L17).fma(z, L15).fma(z, L13);
            p = p.fma(z, L11).fma(z, L9).fma(z, L7).fma(z, L5).fma(z, L3);
            DoubleVector log =
                    e.fma(LN2_HIGH, s.fma(p.fma(z, f.neg()), e.mul(LN2_LOW)).add(f));
            x.blend(log, x.lt(INFINITY))
                    .blend(Double.NaN, x.lt(0))
                    .blend(Double.NEGATIVE_INFINITY, x.eq(0))
                    .intoArray(out, o + i);
        }
    }

    static void refineLog1p(double[] a, int ai, double[] b, int bi, double[] out, int o, int n) {
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, a, ai + i);
            DoubleVector log = DoubleVector.fromArray(SPECIES, b, bi + i);
            DoubleVector sum = x.add(ONE);
            log.blend(log.add(x.sub(sum.sub(ONE)).div(sum)), log.abs().lt(INFINITY))
                    .intoArray(out, o + i);
        }
    }

    private static DoubleVector all(double value) {
        return DoubleVector.broadcast(SPECIES, value);
    }
}
