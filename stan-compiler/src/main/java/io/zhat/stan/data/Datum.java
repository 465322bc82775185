package io.zhat.stan.data;

import io.zhat.model.Variable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a file gives for one name. A fault in it matters only if the program declares that name. */
sealed interface Datum extends Serializable {
    /** Returns the file or the argument that gave it. */
    String origin();

    /** A scalar or a rectangular container, with the last index fastest. Nobody changes the arrays. */
    final class Numbers implements Datum {
        private static final long serialVersionUID = 1L;

        final int[] shape;
        final double[] values;

        /** Present if the numbers stand for labels. */
        final @Nullable Coding coding;

        private final String origin;

        Numbers(String origin, double[] values, int... shape) {
            this(origin, null, values, shape);
        }

        Numbers(String origin, @Nullable Coding coding, double[] values, int... shape) {
            this.coding = coding;
            this.origin = origin;
            this.values = values;
            this.shape = shape;
        }

        @Override
        public String origin() {
            return origin;
        }

        boolean hasValuesOf(Numbers other) {
            return Arrays.equals(shape, other.shape) && Arrays.equals(values, other.values);
        }

        /** Returns the indexes of an element as they follow a name, such as {@code [2,1]}. */
        String indexOf(int element) {
            return Variable.parameter("", shape).elementName(element);
        }
    }

    /**
     * The labels that numbers stand for.
     *
     * @param first the number of the first label: 1, or 0 for no and yes
     * @param count the variable that says how many groups there are, or empty
     */
    record Coding(List<String> labels, int first, String count) implements Serializable {}

    /** A column of labels, which can fill only an array of integers. {@code problem} is that of {@link Unusable}. */
    record Text(String origin, List<String> cells, String problem) implements Datum {
        Unusable asUnusable() {
            return new Unusable(origin, problem);
        }
    }

    /** A tuple or an array of them, held as a tuple of arrays: each field has the array's axes first. */
    record Tuples(String origin, List<Integer> shape, List<Datum> fields) implements Datum {}

    /** Anything else. {@code problem} continues a sentence that begins with the name. */
    record Unusable(String origin, String problem) implements Datum {}

    /** Nothing, which will do only for a variable with no elements. {@code problem} is a whole sentence. */
    record Absent(String origin, String problem) implements Datum {}
}
