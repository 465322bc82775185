package io.zhat.diagnostics;

import io.zhat.Internal;
import java.util.Arrays;

/** Sorts indexes by their values, stably and in linear time. It keeps its scratch space, so it is for one thread. */
@Internal
public final class Ordering {
    private static final int DIGIT = 11;
    private static final int PASSES = 3;
    private static final int SHORT_RUN = 48;

    private final int[] counts = new int[1 << DIGIT];
    private double[] values = new double[0];
    private int[] order = new int[0];
    private int[] spare = new int[0];

    /** Returns the indexes of {@code values}, smallest value first. The array is reused by the next call. */
    public int[] of(double[] values) {
        if (order.length != values.length) {

            order = new int[values.length];
            spare = new int[values.length];
        }
        this.values = values;
        Arrays.setAll(order, i -> i);
        sort(0, values.length);
        return order;
    }

    /** Lends an array as long as the last values, until the next sort. */
    int[] spare() {
        return spare;
    }

    /** Returns a long that sorts as the value does. Adding zero makes the two zeros one. */
    private long key(int index) {
        long bits = Double.doubleToRawLongBits(values[index] + 0.0);
        return bits ^ ((bits >> 63) >>> 1);
    }

    /** A radix sort on the leading bits in which the keys differ, and then on each run that those leave tied. */
    private void sort(int from, int to) {
        if (to - from <= SHORT_RUN) {
            insertionSort(from, to);
            return;
        }
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        for (int i = from; i < to; i++) {
            least = Math.min(least, key(order[i]));
            most = Math.max(most, key(order[i]));
        }
        if (least == most) {
            return;
        }
        int dropped = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(most - least) - PASSES * DIGIT);
        for (int pass = 0; pass < PASSES; pass++) {
            sortByDigit(from, to, least, dropped + pass * DIGIT);
        }
        int start = from;
        for (int i = from + 1; i <= to; i++) {
            if (i == to || (key(order[i]) - least) >>> dropped != (key(order[start]) - least) >>> dropped) {
                if (i - start > 1) {
                    sort(start, i);
                }
                start = i;
            }
        }
    }

    private void sortByDigit(int from, int to, long least, int shift) {
        int mask = counts.length - 1;
        Arrays.fill(counts, 0);
        for (int i = from; i < to; i++) {
            counts[(int) ((key(order[i]) - least) >>> shift) & mask]++;
        }
        int next = from;
        for (int digit = 0; digit <= mask; digit++) {
            int count = counts[digit];
            counts[digit] = next;
            next += count;
        }
        for (int i = from; i < to; i++) {
            spare[counts[(int) ((key(order[i]) - least) >>> shift) & mask]++] = order[i];
        }
        System.arraycopy(spare, from, order, from, to - from);
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            int index = order[i];
            int at = i;
            for (; at > from && key(order[at - 1]) > key(index); at--) {
                order[at] = order[at - 1];
            }
            order[at] = index;
        }
    }
}
