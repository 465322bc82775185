package io.zhat.adapt;

/**
 * A run of coordinates that each have a scale of their own in another run, as a horseshoe's coefficients do. One such
 * pair is hard to tell from chance among all pairs, but two vectors put all theirs at one offset.
 *
 * @param from the first coordinate that is scaled
 * @param to the end of the run
 * @param offset from a coordinate to its scale; at least the length of the run, so none is both
 * @param sign 1 if gradients grow with the scale, as they do in a non-centred form, and otherwise -1
 */
record LocalScales(int from, int to, int offset, int sign) {
    static final LocalScales NONE = new LocalScales(0, 0, 0, 0);

    /** A pair lengthens a run if its correlation is above so many standard errors. */
    private static final double TOLL = 1;
    /** No pair counts for more standard errors, since those of a slow chain are too small. */
    private static final double MOST_OF_ONE = 3;
    /** It takes six pairs to reach this, and chance does so about once in e^20 runs of independent draws. */
    private static final double LEAST_SUM = 10;

    /**
     * Returns the run with the largest sum along any diagonal, by Kadane's algorithm.
     *
     * @param evidence as in {@link Hierarchy}; the row of a coordinate that was not examined is empty
     */
    static LocalScales find(double[][] evidence) {
        int dimension = evidence.length;
        LocalScales best = NONE;
        double most = LEAST_SUM;
        for (int sign = -1; sign <= 1; sign += 2) {
            double[] sums = new double[2 * dimension];
            int[] starts = new int[2 * dimension];
            for (int scale = 0; scale < dimension; scale++) {
                for (int i = 0; i < evidence[scale].length; i++) {
                    int diagonal = dimension + scale - i;
                    if (sums[diagonal] <= 0 || i - starts[diagonal] >= Math.abs(scale - i)) {
                        sums[diagonal] = 0;
                        starts[diagonal] = i;
                    }
                    sums[diagonal] += Math.min(sign * evidence[scale][i], MOST_OF_ONE) - TOLL;
                    if (sums[diagonal] > most) {
                        most = sums[diagonal];
                        best = new LocalScales(starts[diagonal], i + 1, scale - i, sign);
                    }
                }
            }
        }
        return best;
    }

    boolean scales(int coordinate) {
        return coordinate >= from && coordinate < to;
    }

    boolean involves(int coordinate) {
        return scales(coordinate) || scales(coordinate - offset);
    }
}
