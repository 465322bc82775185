package io.zhat.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;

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
    public void addColumns(
            double[][] columns, int row, double[] factors, int fi, double[] x, int xi, double[] out, int o, int n) {
        double[] c0 = columns[0];
        double[] c1 = columns[1];
        double[] c2 = columns[2];
        double[] c3 = columns[3];
        DoubleVector f0 = DoubleVector.broadcast(SPECIES, factors[fi]);
        DoubleVector f1 = DoubleVector.broadcast(SPECIES, factors[fi + 1]);
        DoubleVector f2 = DoubleVector.broadcast(SPECIES, factors[fi + 2]);
        DoubleVector f3 = DoubleVector.broadcast(SPECIES, factors[fi + 3]);
        for (int i = 0; i < n; i += WIDTH) {
            DoubleVector sum = f0.fma(fromArray(SPECIES, c0, row + i), fromArray(SPECIES, x, xi + i));
            sum = f2.fma(fromArray(SPECIES, c2, row + i), f1.fma(fromArray(SPECIES, c1, row + i), sum));
            f3.fma(fromArray(SPECIES, c3, row + i), sum).intoArray(out, o + i);
        }
    }

    @Override
    public void dotColumns(double[][] columns, int row, double[] x, int xi, int n, double[] sums, int si) {
        double[] c0 = columns[0];
        double[] c1 = columns[1];
        double[] c2 = columns[2];
        double[] c3 = columns[3];
        for (int lane = 0; lane < Simd.BLOCK; lane += WIDTH) {
            DoubleVector s0 = DoubleVector.zero(SPECIES);
            DoubleVector s1 = DoubleVector.zero(SPECIES);
            DoubleVector s2 = DoubleVector.zero(SPECIES);
            DoubleVector s3 = DoubleVector.zero(SPECIES);
            for (int i = lane; i < n; i += Simd.BLOCK) {
                DoubleVector weight = fromArray(SPECIES, x, xi + i);
                s0 = fromArray(SPECIES, c0, row + i).fma(weight, s0);
                s1 = fromArray(SPECIES, c1, row + i).fma(weight, s1);
                s2 = fromArray(SPECIES, c2, row + i).fma(weight, s2);
                s3 = fromArray(SPECIES, c3, row + i).fma(weight, s3);
            }
            s0.intoArray(sums, si + lane);
            s1.intoArray(sums, si + Simd.BLOCK + lane);
            s2.intoArray(sums, si + 2 * Simd.BLOCK + lane);
            s3.intoArray(sums, si + 3 * Simd.BLOCK + lane);
        }
    }

    @Override
    public double productOfOnePlus(double[] a, int ai, int n) {
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        double total = 1;
        for (int lane = 0; lane < Simd.BLOCK; lane += WIDTH) {
            DoubleVector products = DoubleVector.broadcast(SPECIES, 1.0);
            for (int i = lane; i < n; i += Simd.BLOCK) {
                products = products.mul(one.add(fromArray(SPECIES, a, ai + i)));
            }
            for (int i = 0; i < WIDTH; i += 2) {
                total *= products.lane(i) * products.lane(i + 1);
            }
        }
        return total;
    }

    @Override
    public void multiplyTile(
            double[] a, int[] rowStarts, int step, double[] panel, int pi, int stride, int depth, double[] tile) {
        int a0 = rowStarts[0];
        int a1 = rowStarts[1];
        int a2 = rowStarts[2];
        int a3 = rowStarts[3];
        for (int j = 0; j < Simd.TILE_COLUMNS; j += 2 * WIDTH) {
            DoubleVector left0 = DoubleVector.zero(SPECIES);
            DoubleVector right0 = DoubleVector.zero(SPECIES);
            DoubleVector left1 = DoubleVector.zero(SPECIES);
            DoubleVector right1 = DoubleVector.zero(SPECIES);
            DoubleVector left2 = DoubleVector.zero(SPECIES);
            DoubleVector right2 = DoubleVector.zero(SPECIES);
            DoubleVector left3 = DoubleVector.zero(SPECIES);
            DoubleVector right3 = DoubleVector.zero(SPECIES);
            for (int k = 0; k < depth; k++) {
                DoubleVector left = DoubleVector.fromArray(SPECIES, panel, pi + k * stride + j);
                DoubleVector right = DoubleVector.fromArray(SPECIES, panel, pi + k * stride + j + WIDTH);
                DoubleVector factor = DoubleVector.broadcast(SPECIES, a[a0 + k * step]);
                left0 = factor.fma(left, left0);
                right0 = factor.fma(right, right0);
                factor = DoubleVector.broadcast(SPECIES, a[a1 + k * step]);
                left1 = factor.fma(left, left1);
                right1 = factor.fma(right, right1);
                factor = DoubleVector.broadcast(SPECIES, a[a2 + k * step]);
                left2 = factor.fma(left, left2);
                right2 = factor.fma(right, right2);
                factor = DoubleVector.broadcast(SPECIES, a[a3 + k * step]);
                left3 = factor.fma(left, left3);
                right3 = factor.fma(right, right3);
            }
            left0.intoArray(tile, j);
            right0.intoArray(tile, j + WIDTH);
            left1.intoArray(tile, Simd.TILE_COLUMNS + j);
            right1.intoArray(tile, Simd.TILE_COLUMNS + j + WIDTH);
            left2.intoArray(tile, 2 * Simd.TILE_COLUMNS + j);
            right2.intoArray(tile, 2 * Simd.TILE_COLUMNS + j + WIDTH);
            left3.intoArray(tile, 3 * Simd.TILE_COLUMNS + j);
            right3.intoArray(tile, 3 * Simd.TILE_COLUMNS + j + WIDTH);
        }
    }

    /** Even and odd rows have sums of their own, so that four chains of additions overlap. */
    @Override
    public void combineRows(double[] factors, int[] starts, int from, int to, double[] x, int xi, double[] out, int o) {
        for (int j = 0; j < Simd.TILE_COLUMNS; j += 2 * WIDTH) {
            DoubleVector evenLeft = DoubleVector.zero(SPECIES);
            DoubleVector evenRight = DoubleVector.zero(SPECIES);
            DoubleVector oddLeft = DoubleVector.zero(SPECIES);
            DoubleVector oddRight = DoubleVector.zero(SPECIES);
            for (int k = from; k < to; k += 2) {
                int even = xi + j + starts[k];
                int odd = xi + j + starts[k + 1];
                DoubleVector factor = DoubleVector.broadcast(SPECIES, factors[k]);
                evenLeft = factor.fma(fromArray(SPECIES, x, even), evenLeft);
                evenRight = factor.fma(fromArray(SPECIES, x, even + WIDTH), evenRight);
                factor = DoubleVector.broadcast(SPECIES, factors[k + 1]);
                oddLeft = factor.fma(fromArray(SPECIES, x, odd), oddLeft);
                oddRight = factor.fma(fromArray(SPECIES, x, odd + WIDTH), oddRight);
            }
            evenLeft.add(oddLeft).intoArray(out, o + j);
            evenRight.add(oddRight).intoArray(out, o + j + WIDTH);
        }
    }

    @Override
    public Routine routine(Routine.Kind kind) {
        return ElementwiseVectors.of(kind);
    }
}
