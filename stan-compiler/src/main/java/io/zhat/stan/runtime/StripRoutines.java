package io.zhat.stan.runtime;

import io.zhat.simd.Routine;
import io.zhat.simd.Simd;
import io.zhat.stan.graph.Op;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The routines of a {@link StripProgram} that are not plain elementwise arithmetic. */
public final class StripRoutines {
    /** Adds c[ci] times the sum of a to out[o]. */
    public static final Routine SUM = (a, ai, b, bi, c, ci, out, o, n) -> out[o] += c[ci] * Simd.sum(a, ai, n);
    /** Adds c[ci] times the dot product of a and b to out[o]. */
    public static final Routine DOT = (a, ai, b, bi, c, ci, out, o, n) -> out[o] += c[ci] * Simd.dot(a, ai, b, bi, n);
    /** Adds c[ci] times the sum of log(1 + a) to out[o], for an a that is not negative. */
    public static final Routine SUM_OF_LOG1P =
            (a, ai, b, bi, c, ci, out, o, n) -> out[o] += c[ci] * Simd.sumOfLog1p(a, ai, n);
    /** Adds c[ci] times a to out. */
    public static final Routine ACCUMULATE = (a, ai, b, bi, c, ci, out, o, n) -> Simd.axpy(c[ci], a, ai, out, o, n);

    /** Adds a[ai] times b[bi] to out[o]. */
    public static final Routine ADD_PRODUCT = (a, ai, b, bi, c, ci, out, o, n) -> out[o] += a[ai] * b[bi];

    public static final Routine COPY = (a, ai, b, bi, c, ci, out, o, n) -> System.arraycopy(a, ai, out, o, n);

    /** On average. Below it, starting each run costs more than the rows would one by one. */
    private static final int SHORTEST_RUN = 8;

    private StripRoutines() {}

    /** Returns a routine that adds columns from row ai on, times the factors from b[bi] on, to c. */
    public static Routine addColumns(double[][] columns) {
        return (a, ai, b, bi, c, ci, out, o, n) -> Simd.addColumns(columns, ai, b, bi, c, ci, out, o, n);
    }

    /** Returns a routine that writes the dot products of b and the columns from row ai on. */
    public static Routine dotColumns(double[][] columns) {
        return (a, ai, b, bi, c, ci, out, o, n) -> Simd.dotColumns(columns, ai, b, bi, n, out, o);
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

    /** Returns whether the rows come in runs of one slot that are long enough to be filled or summed as vectors. */
    public static boolean hasRuns(int[] slots) {
        long changes = IntStream.range(1, slots.length)
                .filter(i -> slots[i] != slots[i - 1])
                .count();
        return changes <= slots.length / SHORTEST_RUN;
    }

    /** Returns a routine that reads a at the slots of the rows from {@code ai} on. */
    public static Routine gather(int[] slots) {
        if (!hasRuns(slots)) {
            return (a, ai, b, bi, c, ci, out, o, n) -> {
                for (int i = 0; i < n; i++) {
                    out[o + i] = a[slots[ai + i]];
                }
            };
        }
        int[] runEnds = runEnds(slots);
        return (a, ai, b, bi, c, ci, out, o, n) -> {
            for (int start = 0, end; start < n; start = end) {
                end = Math.min(n, runEnds[ai + start] - ai);
                Arrays.fill(out, o + start, o + end, a[slots[ai + start]]);
            }
        };
    }

    /** Returns a routine that adds c[ci] times a to the slots of the rows from {@code o} on. */
    public static Routine scatter(int[] slots) {
        if (!hasRuns(slots)) {
            return (a, ai, b, bi, c, ci, out, o, n) -> {
                double scale = c[ci];
                for (int i = 0; i < n; i++) {
                    out[slots[o + i]] += scale * a[ai + i];
                }
            };
        }
        // One by one, each addition to a slot would wait for the store before it.
        int[] runEnds = runEnds(slots);
        return (a, ai, b, bi, c, ci, out, o, n) -> {
            for (int start = 0, end; start < n; start = end) {
                end = Math.min(n, runEnds[o + start] - o);
                out[slots[o + start]] += c[ci] * Simd.sum(a, ai + start, end - start);
            }
        };
    }

    /** Returns for each row where its run ends. */
    private static int[] runEnds(int[] slots) {
        int[] ends = new int[slots.length];
        for (int i = slots.length - 1; i >= 0; i--) {
            ends[i] = i + 1 < slots.length && slots[i + 1] == slots[i] ? ends[i + 1] : i + 1;
        }
        return ends;
    }
}
