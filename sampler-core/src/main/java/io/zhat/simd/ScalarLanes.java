package io.zhat.simd;

import java.util.Arrays;

/** The loops in plain Java. Each has its own body, since the JIT would not specialise a shared one. */
final class ScalarLanes implements Lanes {
    @Override
    public double dot(double[] a, int ai, double[] b, int bi, int n) {
        double total = 0;
        for (int lane = 0; lane < 8; lane += 2) {
            double even = 0;
            double odd = 0;
            double upperEven = 0;
            double upperOdd = 0;
            for (int i = lane; i < n; i += 16) {
                even = Math.fma(a[ai + i], b[bi + i], even);
                odd = Math.fma(a[ai + i + 1], b[bi + i + 1], odd);
                if (i + 8 < n) {
                    upperEven = Math.fma(a[ai + i + 8], b[bi + i + 8], upperEven);
                    upperOdd = Math.fma(a[ai + i + 9], b[bi + i + 9], upperOdd);
                }
            }
            total += (even + upperEven) + (odd + upperOdd);
        }
        return total;
    }

    @Override
    public double sum(double[] a, int ai, int n) {
        double total = 0;
        for (int lane = 0; lane < 8; lane += 2) {
            total += (partialSum(a, ai, lane, n) + partialSum(a, ai, lane + 8, n))
                    + (partialSum(a, ai, lane + 1, n) + partialSum(a, ai, lane + 9, n));
        }
        return total;
    }

    private static double partialSum(double[] a, int ai, int lane, int n) {
        double sum = 0;
        for (int i = lane; i < n; i += 16) {
            sum += a[ai + i];
        }
        return sum;
    }

    @Override
    public void axpy(double factor, double[] x, int xi, double[] y, int yi, int n) {
        for (int i = 0; i < n; i++) {
            y[yi + i] = Math.fma(factor, x[xi + i], y[yi + i]);
        }
    }

    @Override
    public void axpy4(double[] factors, int fi, double[] x, int xi, int stride, double[] y, int yi, int n) {
        for (int row = 0; row < 4; row++) {
            axpy(factors[fi + row], x, xi + row * stride, y, yi, n);
        }
    }

    @Override
    public void addColumns(
            double[][] columns, int row, double[] factors, int fi, double[] x, int xi, double[] out, int o, int n) {
        System.arraycopy(x, xi, out, o, n);
        for (int k = 0; k < Simd.COLUMNS; k++) {
            axpy(factors[fi + k], columns[k], row, out, o, n);
        }
    }

    @Override
    public void dotColumns(double[][] columns, int row, double[] x, int xi, int n, double[] sums, int si) {
        Arrays.fill(sums, si, si + Simd.COLUMNS * Simd.BLOCK, 0);
        for (int k = 0; k < Simd.COLUMNS; k++) {
            for (int i = 0; i < n; i++) {
                int lane = si + k * Simd.BLOCK + i % Simd.BLOCK;
                sums[lane] = Math.fma(columns[k][row + i], x[xi + i], sums[lane]);
            }
        }
    }

    @Override
    public double productOfOnePlus(double[] a, int ai, int n) {
        double total = 1;
        for (int lane = 0; lane < Simd.BLOCK; lane += 2) {
            double even = 1;
            double odd = 1;
            for (int i = lane; i < n; i += Simd.BLOCK) {
                even *= 1 + a[ai + i];
                odd *= 1 + a[ai + i + 1];
            }
            total *= even * odd;
        }
        return total;
    }

    @Override
    public void multiplyTile(
            double[] a, int[] rowStarts, int step, double[] panel, int pi, int stride, int depth, double[] tile) {
        for (int i = 0; i < Simd.TILE_ROWS * Simd.TILE_COLUMNS; i++) {
            tile[i] = 0;
        }
        for (int k = 0; k < depth; k++) {
            for (int row = 0; row < Simd.TILE_ROWS; row++) {
                axpy(
                        a[rowStarts[row] + k * step],
                        panel,
                        pi + k * stride,
                        tile,
                        row * Simd.TILE_COLUMNS,
                        Simd.TILE_COLUMNS);
            }
        }
    }

    @Override
    public void combineRows(double[] factors, int[] starts, int from, int to, double[] x, int xi, double[] out, int o) {
        for (int j = 0; j < Simd.TILE_COLUMNS; j++) {
            double even = 0;
            double odd = 0;
            for (int k = from; k < to; k += 2) {
                even = Math.fma(factors[k], x[xi + j + starts[k]], even);
                odd = Math.fma(factors[k + 1], x[xi + j + starts[k + 1]], odd);
            }
            out[o + j] = even + odd;
        }
    }

    @Override
    public Routine routine(Routine.Kind kind) {
        return switch (kind) {
            case ADD ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = a[ai + i] + b[bi + i];
                    }
                };
            case SUBTRACT ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = a[ai + i] - b[bi + i];
                    }
                };
            case MULTIPLY ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = a[ai + i] * b[bi + i];
                    }
                };
            case DIVIDE ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = a[ai + i] / b[bi + i];
                    }
                };
            case MULTIPLY_ADD ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Math.fma(a[ai + i], b[bi + i], c[ci + i]);
                    }
                };
            case FILL -> (a, ai, b, bi, c, ci, out, o, n) -> Arrays.fill(out, o, o + n, a[ai]);
            case SCALE_SHIFT ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    double scale = b[bi];
                    double shift = c[ci];
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Math.fma(a[ai + i], scale, shift);
                    }
                };
            case SCALE_ADD ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    double scale = b[bi];
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Math.fma(a[ai + i], scale, c[ci + i]);
                    }
                };
            case NEGATE ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = -a[ai + i];
                    }
                };
            case ABS ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Math.abs(a[ai + i]);
                    }
                };
            case SQRT ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Math.sqrt(a[ai + i]);
                    }
                };
            case MAX ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Math.max(a[ai + i], b[bi + i]);
                    }
                };
            case LESS ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = a[ai + i] < b[bi + i] ? 1 : 0;
                    }
                };
            case LESS_OR_EQUAL ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = a[ai + i] <= b[bi + i] ? 1 : 0;
                    }
                };
            case EQUAL ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = a[ai + i] == b[bi + i] ? 1 : 0;
                    }
                };
            case SELECT ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = a[ai + i] != 0 ? b[bi + i] : c[ci + i];
                    }
                };
            case NEGATIVE_ABS ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = -Math.abs(a[ai + i]);
                    }
                };
            case LOGISTIC ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = (a[ai + i] < 0 ? b[bi + i] : 1) * (1 / (1 + b[bi + i]));
                    }
                };
            case EXP ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Elementary.exp(a[ai + i]);
                    }
                };
            case LOG ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Elementary.log(a[ai + i], 0);
                    }
                };
            case LOG1P ->
                (a, ai, b, bi, c, ci, out, o, n) -> {
                    for (int i = 0; i < n; i++) {
                        out[o + i] = Elementary.log(a[ai + i], 1);
                    }
                };
        };
    }
}
