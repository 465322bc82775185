package io.zhat.summary;

import io.zhat.diagnostics.Samples;

/** Turns weighted draws into equally weighted ones, by systematic resampling without a random offset. */
public final class Resampling {
    private Resampling() {}

    /** Returns how often each draw is taken among {@code count}: its expected number, rounded up or down. */
    public static int[][] copies(double[][] logWeights, int count) {
        double logTotal = Samples.logSumExp(Samples.joined(logWeights));
        int[][] copies = new int[logWeights.length][];
        double share = 0;
        long taken = 0;
        for (int chain = 0; chain < copies.length; chain++) {
            copies[chain] = new int[logWeights[chain].length];
            for (int draw = 0; draw < copies[chain].length; draw++) {
                share += Math.exp(logWeights[chain][draw] - logTotal);
                copies[chain][draw] = (int) (Math.round(share * count) - taken);
                taken += copies[chain][draw];
            }
        }
        return copies;
    }
}
