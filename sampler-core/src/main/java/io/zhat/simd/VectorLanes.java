package io.zhat.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LE;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the Vector API. Each has its own body: a vector that crosses a call which is not inlined is boxed. The
 * launcher tells the JIT not to inline these methods, since in a large caller it may run out of budget in mid-vector.
 */
final class VectorLanes implements Lanes {
    static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > Simd.BLOCK
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    static final int WIDTH = SPECIES.length();

    private static final DoubleVector ZERO = DoubleVector.zero(SPECIES);
    private static final DoubleVector ONE = DoubleVector.broadcast(SPECIES, 1.0);

    VectorLanes() {
        if (WIDTH < 2) {
            throw new UnsupportedOperationException("this processor has no vectors of doubles");
        }
    }

    @Override
    public double dot(double[] a, int ai, double[] b, int bi, int n) {
        double total = 0;
        int pairs = n & -16;
        for (int lane = 0; lane < 8; lane += WIDTH) {
            DoubleVector lower = DoubleVector.zero(SPECIES);
            DoubleVector upper = DoubleVector.zero(SPECIES);
            for (int i = lane; i < pairs; i += 16) {
                lower = fromArray(SPECIES, a, ai + i).fma(fromArray(SPECIES, b, bi + i), lower);
                upper = fromArray(SPECIES, a, ai + i + 8).fma(fromArray(SPECIES, b, bi + i + 8), upper);
            }
            if (pairs < n) {
                lower = fromArray(SPECIES, a, ai + pairs + lane).fma(fromArray(SPECIES, b, bi + pairs + lane), lower);
            }
            DoubleVector sums = lower.add(upper);
            for (int i = 0; i < WIDTH; i += 2) {
                total += sums.lane(i) + sums.lane(i + 1);
            }
        }
        return total;
    }

    @Override
    public double sum(double[] a, int ai, int n) {
        double total = 0;
        int pairs = n & -16;
        for (int lane = 0; lane < 8; lane += WIDTH) {
            DoubleVector lower = DoubleVector.zero(SPECIES);
            DoubleVector upper = DoubleVector.zero(SPECIES);
            for (int i = lane; i < pairs; i += 16) {
                lower = lower.add(fromArray(SPECIES, a, ai + i));
                upper = upper.add(fromArray(SPECIES, a, ai + i + 8));
            }
            if (pairs < n) {
                lower = lower.add(fromArray(SPECIES, a, ai + pairs + lane));
            }
            DoubleVector sums = lower.add(upper);
            for (int i = 0; i < WIDTH; i += 2) {
                total += sums.lane(i) + sums.lane(i + 1);
            }
        }
        return total;
    }

    @Override
    public void axpy(double factor, double[] x, int xi, double[] y, int yi, int n) {
        DoubleVector f = DoubleVector.broadcast(SPECIES, factor);
        for (int i = 0; i < n; i += WIDTH) {
            f.fma(fromArray(SPECIES, x, xi + i), fromArray(SPECIES, y, yi + i)).intoArray(y, yi + i);
        }
    }

    @Override
    public void axpy4(double[] factors, int fi, double[] x, int xi, int stride, double[] y, int yi, int n) {
        DoubleVector f0 = DoubleVector.broadcast(SPECIES, factors[fi]);
        DoubleVector f1 = DoubleVector.broadcast(SPECIES, factors[fi + 1]);
        DoubleVector f2 = DoubleVector.broadcast(SPECIES, factors[fi + 2]);
        DoubleVector f3 = DoubleVector.broadcast(SPECIES, factors[fi + 3]);
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector sum = f0.fma(fromArray(SPECIES, x, xi + i), fromArray(SPECIES, y, yi + i));
            sum = f1.fma(fromArray(SPECIES, x, xi + stride + i), sum);
            sum = f2.fma(fromArray(SPECIES, x, xi + 2 * stride + i), sum);
            f3.fma(fromArray(SPECIES, x, xi + 3 * stride + i), sum).intoArray(y, yi + i);
        }
    }

    @Override
    public Routine routine(Routine.Kind kind) {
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
            case EXP -> (a, ai, b, bi, c, ci, out, o, n) -> VectorElementary.exp(a, ai, out, o, n);
            case LOG -> (a, ai, b, bi, c, ci, out, o, n) -> VectorElementary.log(a, ai, 0, out, o, n);
            case LOG1P -> (a, ai, b, bi, c, ci, out, o, n) -> VectorElementary.log(a, ai, 1, out, o, n);
        };
    }
}
