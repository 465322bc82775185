package io.zhat.simd;

/** One way to run the loops. Every n is a multiple of {@link Simd#BLOCK}. */
interface Lanes {
    /**
     * Element i goes to partial sum i mod 16. Sums j and j + 8 are then added, and the eight results by neighbouring
     * pairs from the left.
     */
    double dot(double[] a, int ai, double[] b, int bi, int n);

    /** Adds in the order of {@link #dot}. */
    double sum(double[] a, int ai, int n);

    void axpy(double factor, double[] x, int xi, double[] y, int yi, int n);

    /** Adds four rows of x, {@code stride} apart, each times its factor, to y. */
    void axpy4(double[] factors, int fi, double[] x, int xi, int stride, double[] y, int yi, int n);

    void addColumns(
            double[][] columns, int row, double[] factors, int fi, double[] x, int xi, double[] out, int o, int n);

    /** Writes eight partial sums for each of four columns. Element i goes to partial sum i mod 8. */
    void dotColumns(double[][] columns, int row, double[] x, int xi, int n, double[] sums, int si);

    /** Element i goes to partial product i mod 8, and those are multiplied by neighbouring pairs from the left. */
    double productOfOnePlus(double[] a, int ai, int n);

    void multiplyTile(
            double[] a, int[] rowStarts, int step, double[] panel, int pi, int stride, int depth, double[] tile);

    void combineRows(double[] factors, int[] starts, int from, int to, double[] x, int xi, double[] out, int o);

    Routine routine(Routine.Kind kind);
}
