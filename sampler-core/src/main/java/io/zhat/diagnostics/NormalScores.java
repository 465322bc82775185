package io.zhat.diagnostics;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** Replaces values by the normal quantiles of their ranks (Blom 1958). Ties share their mean rank. */
final class NormalScores {
    private final int count;
    private final double[] lowerHalf;

    NormalScores(int count) {
        this.count = count;
        lowerHalf = new double[(count + 1) / 2];
        Arrays.setAll(lowerHalf, i -> score(i + 1));
    }

    int count() {
        return count;
    }

    /** Overwrites {@code values}, which {@code places} lists from the smallest up, with their scores. */
    void assign(double[] values, int[] places) {
        for (int start = 0, end; start < count; start = end) {
            end = start + 1;
            while (end < count && values[places[end]] == values[places[start]]) {
                end++;
            }
            double score = (end - start) % 2 == 1 ? tabled((start + end) >>> 1) : score(0.5 * (start + end + 1.0));
            for (int i = start; i < end; i++) {
                values[places[i]] = score;
            }
        }
    }

    private double tabled(int place) {
        return place < lowerHalf.length ? lowerHalf[place] : -lowerHalf[count - 1 - place];
    }

    private double score(double rank) {
        return Math.sqrt(2) * Erf.erfInv(2 * (rank - 0.375) / (count + 0.25) - 1);
    }
}
