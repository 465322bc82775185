package io.zhat.stan.matrix;

import io.zhat.model.Variable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** Checks of the sizes and the structure of vectors and matrices, with Stan's tolerance. */
public final class MatrixChecks {
    public static final double TOLERANCE = 1e-8;

    private MatrixChecks() {}

    public static void sameShape(Value a, Value b) {
        if (!a.hasShapeOf(b)) {
            throw new Rejection("the sizes " + Arrays.toString(a.shape()) + " and " + Arrays.toString(b.shape())
                    + " must be equal");
        }
    }

    public static void sameSize(String first, int a, String second, int b) {
        if (a != b) {
            throw new Rejection(first + " (" + a + ") must equal " + second + " (" + b + ")");
        }
    }

    /** Requires that an element of an array of integers, counted from 0, lies within limits. */
    public static void between(String name, int index, int value, int least, int greatest) {
        if (value < least || value > greatest) {
            throw new Rejection(
                    name + "[" + (index + 1) + "] is " + value + ", but must be between " + least + " and " + greatest);
        }
    }

    public static void notEmpty(String name, Value value) {
        Checks.require(value.size() > 0, () -> name + " must not be empty");
    }

    /** Requires a square matrix, and returns its size. */
    public static int square(String name, Value matrix) {
        Checks.require(
                matrix.rows() == matrix.columns(),
                () -> name + " must be square, but its size is " + Arrays.toString(matrix.shape()));
        return matrix.rows();
    }

    /** Requires a symmetric matrix, and returns its size. */
    public static int symmetric(String name, Value matrix) {
        int size = square(name, matrix);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                Real below = matrix.get(i, j);
                Real above = matrix.get(j, i);
                if (!MatrixValues.areSame(below, above)) {
                    int row = i;
                    int column = j;
                    Checks.require(
                            below.minus(above).abs().atMost(TOLERANCE),
                            () -> name + " must be symmetric, but " + entry(name, row, column) + " is " + below
                                    + " and " + entry(name, column, row) + " is " + above);
                }
            }
        }
        return size;
    }

    /** Requires a lower triangular matrix with a positive diagonal and no more columns than rows. */
    public static void choleskyFactor(String name, Value matrix) {
        Checks.require(matrix.columns() <= matrix.rows(), () -> name + " must not have more columns than rows");
        for (int i = 0; i < matrix.columns(); i++) {
            Checks.positive(entry(name, i, i), matrix.get(i, i));
        }
        lowerTriangular(name, matrix);
    }

    public static void lowerTriangular(String name, Value matrix) {
        for (int i = 0; i < matrix.rows(); i++) {
            for (int j = i + 1; j < matrix.columns(); j++) {
                Real above = matrix.get(i, j);
                int row = i;
                int column = j;
                Checks.require(
                        above.not(),
                        () -> name + " must be lower triangular, but " + entry(name, row, column) + " is " + above);
            }
        }
    }

    /** Requires a square matrix with ones on its diagonal. */
    public static void unitDiagonal(String name, Value matrix) {
        square(name, matrix);
        for (int i = 0; i < matrix.rows(); i++) {
            near(entry(name, i, i), matrix.get(i, i), 1);
        }
    }

    /** Requires strictly increasing elements. */
    public static void increasing(String name, Value vector) {
        if (vector.size() > 1 && assumeIncreasing(vector)) {
            for (int i = 1; i < vector.size(); i++) {
                int at = i;
                Checks.require(
                        vector.get(i).greaterThan(vector.get(i - 1)),
                        () -> name + "[" + (at + 1) + "] is " + vector.get(at)
                                + ", but must be greater than the element before it, " + vector.get(at - 1));
            }
        }
    }

    /** Records that a vector increases by construction, so that no check of it runs. Returns whether that is news. */
    public static boolean assumeIncreasing(Value vector) {
        Real[] elements = vector.toReals();
        Graph graph = Real.graphOf(elements);
        return graph == null || graph.establish("increasing", elements);
    }

    public static void simplex(String name, Value vector) {
        notEmpty(name, vector);
        Checks.simplex(name, vector.toReals());
    }

    /** Requires a number within the tolerance of {@code wanted}. */
    public static void near(String name, Real x, double wanted) {
        Checks.require(
                x.minus(wanted).abs().atMost(TOLERANCE), () -> name + " is " + x + ", but must be " + Real.of(wanted));
    }

    /** Applies a check of one number, such as {@code Checks::positive}, to each element. */
    public static void each(String name, Value value, BiConsumer<String, Real> check) {
        for (int i = 0; i < value.size(); i++) {
            try {
                check.accept(name, value.get(i));
            } catch (Rejection unplaced) {
                // The element's name is built only for a failure: a data matrix may have millions.
                check.accept(element(name, value.shape(), i), value.get(i));
                throw unplaced;
            }
        }
    }

    /** Returns a name such as {@code x[2,1]} for an element, counted from 0 with the last axis fastest. */
    public static String element(String name, int[] shape, int index) {
        return Variable.parameter(name, shape).elementName(index);
    }

    private static String entry(String name, int row, int column) {
        return name + "[" + (row + 1) + "," + (column + 1) + "]";
    }
}
