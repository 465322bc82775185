package io.zhat.diagnostics;

import org.apache.commons.math3.special.Erf;

/** Replaces values by the normal quantiles of their ranks (Blom 1958). Ties share their mean rank. */
final class NormalScores {
    private final double[] ofRank;

    NormalScores(int count) {
        ofRank = new double[count];
        for (int i = 0; i < count / 2; i++) {
            ofRank[i] = score(i + 1);
            ofRank[count - 1 - i] = -ofRank[i];
        }
    }

    int count() {
        return ofRank.length;
    }

    /** Writes the score of {@code sorted[i]} to {@code scores[places[i]]}. */
    void assign(double[] sorted, int[] places, double[] scores) {
        for (int start = 0, end; start < ofRank.length; start = end) {
            end = start + 1;
            while (end < ofRank.length && sorted[end] == sorted[start]) {
                end++;
            }
            double score = (end - start) % 2 == 1 ? ofRank[(start + end) >>> 1] : score(0.5 * (start + end + 1.0));
            for (int i = start; i < end; i++) {
                scores[places[i]] = score;
            }
        }
    }

    private double score(double rank) {
        return Math.sqrt(2) * Erf.erfInv(2 * (rank - 0.375) / (ofRank.length + 0.25) - 1);
    }
}
