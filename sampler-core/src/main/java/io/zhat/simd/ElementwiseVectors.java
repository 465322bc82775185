package io.zhat.simd;

import static io.zhat.simd.VectorLanes.SPECIES;
import static io.zhat.simd.VectorLanes.WIDTH;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LE;

import jdk.incubator.vector.DoubleVector;

/** The elementwise loops on the Vector API. Their callers see many routines and inline none, so they need no option. */
final class ElementwiseVectors {
    private static final DoubleVector ZERO = DoubleVector.zero(SPECIES);
    private static final DoubleVector ONE = DoubleVector.broadcast(SPECIES, 1.0);

    private ElementwiseVectors() {}

    static Routine of(Routine.Kind kind) {
        return switch (kind) {
            case ADD ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i)
                                .add(fromArray(SPECIES, b, bi + i))
                                .intoArray(out, o + i);
                    }
                };
            case SUBTRACT ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i)
                                .sub(fromArray(SPECIES, b, bi + i))
                                .intoArray(out, o + i);
                    }
                };
            case MULTIPLY ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i)
                                .mul(fromArray(SPECIES, b, bi + i))
                                .intoArray(out, o + i);
                    }
                };
            case DIVIDE ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i)
                                .div(fromArray(SPECIES, b, bi + i))
                                .intoArray(out, o + i);
                    }
                };
            case MULTIPLY_ADD ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i)
                                .fma(fromArray(SPECIES, b, bi + i), fromArray(SPECIES, c, ci + i))
                                .intoArray(out, o + i);
                    }
                };
            case FILL ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    DoubleVector value = DoubleVector.broadcast(SPECIES, a[ai]);
                    for (int i = 0; i < n; i += WIDTH) {
                        value.intoArray(out, o + i);
                    }
                };
            case SCALE_SHIFT ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    DoubleVector scale = DoubleVector.broadcast(SPECIES, b[bi]);
                    DoubleVector shift = DoubleVector.broadcast(SPECIES, c[ci]);
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i).fma(scale, shift).intoArray(out, o + i);
                    }
                };
            case SCALE_ADD ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    DoubleVector scale = DoubleVector.broadcast(SPECIES, b[bi]);
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i)
                                .fma(scale, fromArray(SPECIES, c, ci + i))
                                .intoArray(out, o + i);
                    }
                };
            case NEGATE ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i).neg().intoArray(out, o + i);
                    }
                };
            case ABS ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i).abs().intoArray(out, o + i);
                    }
                };
            case SQRT ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i).sqrt().intoArray(out, o + i);
                    }
                };
            case MAX ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i)
                                .max(fromArray(SPECIES, b, bi + i))
                                .intoArray(out, o + i);
                    }
                };
            case LESS ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        ZERO.blend(ONE, fromArray(SPECIES, a, ai + i).lt(fromArray(SPECIES, b, bi + i)))
                                .intoArray(out, o + i);
                    }
                };
            case LESS_OR_EQUAL ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        ZERO.blend(ONE, fromArray(SPECIES, a, ai + i).compare(LE, fromArray(SPECIES, b, bi + i)))
                                .intoArray(out, o + i);
                    }
                };
            case EQUAL ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        ZERO.blend(ONE, fromArray(SPECIES, a, ai + i).eq(fromArray(SPECIES, b, bi + i)))
                                .intoArray(out, o + i);
                    }
                };
            case SELECT ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, b, bi + i)
                                .blend(
                                        fromArray(SPECIES, c, ci + i),
                                        fromArray(SPECIES, a, ai + i).eq(ZERO))
                                .intoArray(out, o + i);
                    }
                };
            case NEGATIVE_ABS ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        fromArray(SPECIES, a, ai + i).abs().neg().intoArray(out, o + i);
                    }
                };
            case LOGISTIC ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i += WIDTH) {
                        DoubleVector decay = fromArray(SPECIES, b, bi + i);
                        ONE.blend(decay, fromArray(SPECIES, a, ai + i).lt(ZERO))
                                .mul(ONE.div(ONE.add(decay)))
                                .intoArray(out, o + i);
                    }
                };
            case EXP -> (a, ai, b, bi, c, ci, out, o, n) -> VectorElementary.exp(a, ai, out, o, n);
            case LOG -> (a, ai, b, bi, c, ci, out, o, n) -> VectorElementary.log(a, ai, 0, out, o, n);
            case LOG1P -> (a, ai, b, bi, c, ci, out, o, n) -> VectorElementary.log(a, ai, 1, out, o, n);
        };
    }
}
