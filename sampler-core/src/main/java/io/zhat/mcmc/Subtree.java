package io.zhat.mcmc;

import io.zhat.simd.Simd;

/** A stretch of a trajectory as the U-turn criterion sees it: the momenta at its two ends, and the sum of all. */
final class Subtree {
    private double[] first;
    private double[] last;
    private final double[] sum;
    /** A single leaf keeps its momentum in {@code first} alone, which saves two copies at every step. */
    private boolean single;

    Subtree(int dimension) {
        first = new double[dimension];
        last = new double[dimension];
        sum = new double[dimension];
    }

    /** Makes this a single leaf, and returns the array to write its momentum in. */
    double[] beginLeaf() {
        single = true;
        return first;
    }

    double[] lastMomentum() {
        return single ? first : last;
    }

    /** Exchanges the ends, so that the subtree grows the other way. */
    void reverse() {
        if (!single) {
            double[] other = first;
            first = last;
            last = other;
        }
    }

    /** Joins two single leaves, which is half of all joins. Otherwise as {@link #append}. */
    boolean appendLeaf(Subtree next) {
        double[] momentum = next.first;
        for (int i = 0; i < sum.length; i++) {
            sum[i] = first[i] + momentum[i];
        }
        next.first = last;
        last = momentum;
        single = false;
        return Simd.dot(sum, first) > 0 && Simd.dot(sum, last) > 0;
    }

    /**
     * Takes in the subtree of the same size that follows, whose last momentum changes hands and is not copied. Returns false
     * at a U-turn: of the whole, or of either half with one more leaf, which catches a trajectory that has gone right round.
     */
    boolean append(Subtree next) {
        double wholeStart = 0;
        double wholeEnd = 0;
        double earlyStart = 0;
        double earlyEnd = 0;
        double lateStart = 0;
        double lateEnd = 0;
        for (int i = 0; i < sum.length; i++) {
            double whole = sum[i] + next.sum[i];
            double early = sum[i] + next.first[i];
            double late = next.sum[i] + last[i];
            wholeStart += whole * first[i];
            wholeEnd += whole * next.last[i];
            earlyStart += early * first[i];
            earlyEnd += early * next.first[i];
            lateStart += late * last[i];
            lateEnd += late * next.last[i];
            sum[i] = whole;
        }
        double[] free = last;
        last = next.last;
        next.last = free;
        return wholeStart > 0 && wholeEnd > 0 && earlyStart > 0 && earlyEnd > 0 && lateStart > 0 && lateEnd > 0;
    }
}
