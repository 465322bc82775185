package io.zhat.importance;

/** Turns weights into a choice of indexes. */
public final class Resampling {
    private Resampling() {}

    /**
     * Returns the indexes on which {@code count} evenly spaced marks fall. If {@code offset} is uniform on [0, 1), each
     * index is expected {@code count} times its share.
     */
    public static int[] systematic(double[] shares, int count, double offset) {
        int last = shares.length - 1;
        while (last > 0 && shares[last] == 0) {
            last--;
        }
        int[] picks = new int[count];
        int at = 0;
        double below = shares[0];
        for (int k = 0; k < count; k++) {
            while (at < last && below <= (k + offset) / count) {
                below += shares[++at];
            }
            picks[k] = at;
        }
        return picks;
    }
}
