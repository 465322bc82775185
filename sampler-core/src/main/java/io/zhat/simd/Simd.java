package io.zhat.simd;

/** The loops, on the best path that this JVM has. Each takes ranges of arrays as an offset and a common length. */
public final class Simd {
    /** Lengths that are multiples of this have no slower tail. */
    public static final int BLOCK = 8;

    /** The columns that {@link #addColumns} and {@link #dotColumns} take at a time. */
    public static final int COLUMNS = 4;

    /** The size of the result of {@link #multiplyTile}. */
    public static final int TILE_ROWS = 4;

    public static final int TILE_COLUMNS = 16;

    private static final Lanes SCALAR = new ScalarLanes();
    private static final Lanes LANES = best();
    private static final Routine EXP = routine(Routine.Kind.EXP);
    private static final Routine LOG = routine(Routine.Kind.LOG);

    private Simd() {}

    /** Returns whether the JVM was started with {@code --add-modules=jdk.incubator.vector}. */
    public static boolean isVectorised() {
        return LANES != SCALAR;
    }

    public static double dot(double[] a, double[] b) {
        return dot(a, 0, b, 0, a.length);
    }

    public static double dot(double[] a, int ai, double[] b, int bi, int n) {
        int bulk = bulk(n);
        double sum = 0;
        for (int i = bulk; i < n; i++) {
            sum += a[ai + i] * b[bi + i];
        }
        return bulk == 0 ? sum : sum + LANES.dot(a, ai, b, bi, bulk);
    }

    public static double sum(double[] a, int ai, int n) {
        int bulk = bulk(n);
        double sum = 0;
        for (int i = bulk; i < n; i++) {
            sum += a[ai + i];
        }
        return bulk == 0 ? sum : sum + LANES.sum(a, ai, bulk);
    }

    /** Adds {@code factor} times x to y. */
    public static void axpy(double factor, double[] x, int xi, double[] y, int yi, int n) {
        int bulk = bulk(n);
        if (bulk > 0) {
            LANES.axpy(factor, x, xi, y, yi, bulk);
        }
        for (int i = bulk; i < n; i++) {
            y[yi + i] = Math.fma(factor, x[xi + i], y[yi + i]);
        }
    }

    /** Adds {@code rows} rows of x, {@code stride} apart and each times its factor, to y: as that many calls of axpy. */
    public static void addRows(
            double[] factors, int fi, int rows, double[] x, int xi, int stride, double[] y, int yi, int n) {
        int bulk = bulk(n);
        int grouped = bulk == 0 ? 0 : rows & -4;
        for (int row = 0; row < grouped; row += 4) {
            LANES.axpy4(factors, fi + row, x, xi + row * stride, stride, y, yi, bulk);
        }
        for (int row = bulk == n ? grouped : 0; row < rows; row++) {
            int done = row < grouped ? bulk : 0;
            axpy(factors[fi + row], x, xi + row * stride + done, y, yi + done, n - done);
        }
    }

    /** Writes x plus the columns from {@code row} on, each times its factor. The length is a multiple of {@link #BLOCK}. */
    public static void addColumns(
            double[][] columns, int row, double[] factors, int fi, double[] x, int xi, double[] out, int o, int n) {
        LANES.addColumns(columns, row, factors, fi, x, xi, out, o, n);
    }

    /**
     * Writes the dot product of x with each of the columns from {@code row} on. It uses {@link #BLOCK} places of {@code
     * out} for each column.
     */
    public static void dotColumns(double[][] columns, int row, double[] x, int xi, int n, double[] out, int o) {
        int bulk = n & -BLOCK;
        LANES.dotColumns(columns, row, x, xi, bulk, out, o);
        for (int k = 0; k < COLUMNS; k++) {
            out[o + k] = sum(out, o + k * BLOCK, BLOCK) + dot(columns[k], row + bulk, x, xi + bulk, n - bulk);
        }
    }

    /** Returns the sum of log(1 + a) for an a that is not negative, by one logarithm. Each term adds 1e-16 of error. */
    public static double sumOfLog1p(double[] a, int ai, int n) {
        int bulk = bulk(n);
        double product = bulk == 0 ? 1 : LANES.productOfOnePlus(a, ai, bulk);
        for (int i = bulk; i < n; i++) {
            product *= 1 + a[ai + i];
        }
        if (product == Double.POSITIVE_INFINITY && n > 1) {
            return sumOfLog1p(a, ai, n / 2) + sumOfLog1p(a, ai + n / 2, n - n / 2);
        }
        return PortableMath.log(product);
    }

    /**
     * Overwrites a tile with the product of four rows of a, whose entries are {@code step} apart, and a panel of
     * {@code depth} rows that are {@code stride} apart. The tile goes by rows.
     */
    public static void multiplyTile(
            double[] a, int[] rowStarts, int step, double[] panel, int pi, int stride, int depth, double[] tile) {
        LANES.multiplyTile(a, rowStarts, step, panel, pi, stride, depth, tile);
    }

    /**
     * Overwrites {@link #TILE_COLUMNS} numbers of out with a sum of rows of x: for each k from {@code from} to before
     * {@code to}, {@code factors[k]} times the row at {@code xi + starts[k]}. The number of rows must be even.
     */
    public static void combineRows(
            double[] factors, int[] starts, int from, int to, double[] x, int xi, double[] out, int o) {
        LANES.combineRows(factors, starts, from, to, x, xi, out, o);
    }

    public static void exp(double[] a, int ai, double[] out, int o, int n) {
        EXP.run(a, ai, a, ai, a, ai, out, o, n);
    }

    public static void log(double[] a, int ai, double[] out, int o, int n) {
        LOG.run(a, ai, a, ai, a, ai, out, o, n);
    }

    /** Returns a loop for any length. */
    public static Routine routine(Routine.Kind kind) {
        Routine blocks = blockRoutine(kind);
        Routine tail = SCALAR.routine(kind);
        int stepA = kind == Routine.Kind.FILL ? 0 : 1;
        int stepB = kind == Routine.Kind.SCALE_SHIFT || kind == Routine.Kind.SCALE_ADD ? 0 : 1;
        int stepC = kind == Routine.Kind.SCALE_SHIFT ? 0 : 1;
        return (a, ai, b, bi, c, ci, out, o, n) -> {
            int bulk = n & -BLOCK;
            blocks.run(a, ai, b, bi, c, ci, out, o, bulk);
            if (bulk < n) {
                tail.run(a, ai + stepA * bulk, b, bi + stepB * bulk, c, ci + stepC * bulk, out, o + bulk, n - bulk);
            }
        };
    }

    /** Returns a loop for lengths that are multiples of {@link #BLOCK}. */
    public static Routine blockRoutine(Routine.Kind kind) {
        return LANES.routine(kind);
    }

    /** Below two blocks, a plain loop is as quick and needs no JIT. */
    private static int bulk(int n) {
        return n < 2 * BLOCK ? 0 : n & -BLOCK;
    }

    static Lanes best() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return SCALAR;
        }
        try {
            // By name, since that class is compiled apart from the others.
            return Class.forName(Simd.class.getPackageName() + ".VectorLanes")
                    .asSubclass(Lanes.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError incompatible) {
            return SCALAR;
        }
    }
}
