package io.zhat.stan.runtime;

import io.zhat.simd.Routine;
import io.zhat.simd.Simd;
import io.zhat.stan.graph.Op;
import java.util.stream.IntStream;

/** The routines of a {@link StripProgram} that are not plain elementwise arithmetic. */
public final class StripRoutines {
    /** Adds c[ci] times the sum of a to out[o]. */
    public static final Routine SUM = (a, ai, b, bi, c, ci, out, o, n) -> out[o] += c[ci] * Simd.sum(a, ai, n);
    /** Adds c[ci] times the dot product of a and b to out[o]. */
    public static final Routine DOT = (a, ai, b, bi, c, ci, out, o, n) -> out[o] += c[ci] * Simd.dot(a, ai, b, bi, n);
    /** Adds c[ci] times the sum of log(1 + a) to out[o], for an a that is not negative. */
    public static final Routine SUM_OF_LOG1P =
            (a, ai, b, bi, c, ci, out, o, n) -> out[o] += c[ci] * sumOfLog1p(a, ai, n);
    /** Adds c[ci] times a to out. */
    public static final Routine ACCUMULATE = (a, ai, b, bi, c, ci, out, o, n) -> Simd.axpy(c[ci], a, ai, out, o, n);

    public static final Routine COPY = (a, ai, b, bi, c, ci, out, o, n) -> System.arraycopy(a, ai, out, o, n);

    private StripRoutines() {}

    /** One logarithm of a product, which logistic regressions and mixtures spend most on. A row adds 1e-16 of error. */
    private static double sumOfLog1p(double[] a, int ai, int n) {
        double first = 1;
        double second = 1;
        double third = 1;
        double fourth = 1;
        int bulk = n & -4;
        for (int i = 0; i < bulk; i += 4) {
            first *= 1 + a[ai + i];
            second *= 1 + a[ai + i + 1];
            third *= 1 + a[ai + i + 2];
            fourth *= 1 + a[ai + i + 3];
        }
        for (int i = bulk; i < n; i++) {
            first *= 1 + a[ai + i];
        }
        double product = (first * second) * (third * fourth);
        if (product == Double.POSITIVE_INFINITY && n > 1) {
            return sumOfLog1p(a, ai, n / 2) + sumOfLog1p(a, ai + n / 2, n - n / 2);
        }
        return Math.log(product);
    }

    /** Returns a routine that computes one number. */
    public static Routine once(Op.Formula formula) {
        return (a, ai, b, bi, c, ci, out, o, n) -> out[o] = formula.of(a[ai], b[bi], c[ci]);
    }

    public static Routine each(Op.Formula formula) {
        return (a, ai, b, bi, c, ci, out, o, n) -> {
            for (int i = 0; i < n; i++) {
                out[o + i] = formula.of(a[ai + i], b[bi + i], c[ci + i]);
            }
        };
    }

    /** Returns a routine that reads a at the slots of the rows from {@code ai} on. */
    public static Routine gather(int[] slots) {
        return (a, ai, b, bi, c, ci, out, o, n) -> {
            for (int i = 0; i < n; i++) {
                out[o + i] = a[slots[ai + i]];
            }
        };
    }

    /** Returns a routine that adds c[ci] times a to the slots of the rows from {@code o} on. */
    public static Routine scatter(int[] slots) {
        long changes = IntStream.range(1, slots.length)
                .filter(i -> slots[i] != slots[i - 1])
                .count();
        if (changes > slots.length / 4) {
            return (a, ai, b, bi, c, ci, out, o, n) -> {
                double scale = c[ci];
                for (int i = 0; i < n; i++) {
                    out[slots[o + i]] += scale * a[ai + i];
                }
            };
        }
        // Sorted groups: each addition to one slot would wait for the store before it.
        int[] runEnds = new int[slots.length];
        for (int i = slots.length - 1; i >= 0; i--) {
            runEnds[i] = i + 1 < slots.length && slots[i + 1] == slots[i] ? runEnds[i + 1] : i + 1;
        }
        return (a, ai, b, bi, c, ci, out, o, n) -> {
            int start = 0;
            while (start < n) {
                int end = Math.min(n, runEnds[o + start] - o);
                out[slots[o + start]] += c[ci] * Simd.sum(a, ai + start, end - start);
                start = end;
            }
        };
    }
}
