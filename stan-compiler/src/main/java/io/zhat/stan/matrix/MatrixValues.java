package io.zhat.stan.matrix;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/** Builds and rearranges vectors and matrices. */
public final class MatrixValues {
    private MatrixValues() {}

    public static Value identity(int size) {
        return Value.matrix(size, size, (i, j) -> Real.of(i == j));
    }

    /** Returns a symmetric matrix from its entries on and below the diagonal, each of which is asked for once. */
    public static Value symmetric(int size, Value.Entry lower) {
        Value matrix = Value.filled(0, size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                Real entry = lower.at(i, j);
                matrix.set(i, j, entry);
                matrix.set(j, i, entry);
            }
        }
        return matrix;
    }

    public static Value withDiagonal(Value diagonal) {
        return Value.matrix(diagonal.size(), diagonal.size(), (i, j) -> i == j ? diagonal.get(i) : Real.ZERO);
    }

    public static Value lowerTriangle(Value matrix) {
        return Value.matrix(matrix.rows(), matrix.columns(), (i, j) -> j <= i ? matrix.get(i, j) : Real.ZERO);
    }

    /** Returns the entries on and below the diagonal of a square matrix, by rows. */
    static Value packed(Value matrix) {
        Value packed = Value.filled(0, rowStart(matrix.rows()));
        for (int i = 0; i < matrix.rows(); i++) {
            for (int j = 0; j <= i; j++) {
                packed.set(rowStart(i) + j, matrix.get(i, j));
            }
        }
        return packed;
    }

    /** Returns where a row starts in a {@link #packed} triangle. */
    static int rowStart(int row) {
        return row * (row + 1) / 2;
    }

    public static Value diagonal(Value matrix) {
        return Value.vector(Math.min(matrix.rows(), matrix.columns()), i -> matrix.get(i, i));
    }

    public static Value column(Value matrix, int column) {
        return Value.vector(matrix.rows(), i -> matrix.get(i, column));
    }

    /** Returns a vector as a matrix of one column, and a matrix as it is. */
    public static Value asColumns(Value value) {
        return value.rank() == 2 ? value : value.view(0, value.size(), 1);
    }

    /** Returns a vector as a matrix of one row, and a matrix as it is. */
    public static Value asRows(Value value) {
        return value.rank() == 2 ? value : value.view(0, 1, value.size());
    }

    /** Returns all elements on one axis, with the last of the old axes fastest. */
    public static Value flat(Value value) {
        return value.view(0, value.size());
    }

    /** Replaces each row of a matrix by a vector of {@code columns} elements. */
    public static Value mapRows(Value matrix, int columns, UnaryOperator<Value> function) {
        Value[] rows = new Value[matrix.rows()];
        Arrays.setAll(rows, i -> function.apply(matrix.item(i)));
        return concatenate(rows).view(0, rows.length, columns);
    }

    /** Returns the elements of all parts on one axis. */
    public static Value concatenate(Value... parts) {
        long size = Arrays.stream(parts).mapToLong(Value::size).sum();
        Value all = Value.filled(0, (int) Math.min(size, Integer.MAX_VALUE));
        int next = 0;
        for (Value part : parts) {
            for (int i = 0; i < part.size(); i++) {
                all.set(next++, part.get(i));
            }
        }
        return all;
    }

    /** Returns the outputs of an operator whose inputs are the elements of all {@code inputs}. */
    public static Value apply(Operator operator, Value... inputs) {
        Value all = inputs.length == 1 ? inputs[0] : concatenate(inputs);
        if (!all.isConstant()) {
            return Value.of(Real.apply(operator, all.toReals()));
        }
        double[] outputs = new double[operator.outputs()];
        operator.newWorkspace().forward(all.toDoubles(), outputs);
        return Value.constants(outputs, outputs.length);
    }

    /** Combines two values of one shape, or a scalar and a container, element by element. */
    public static Value combine(Value a, Value b, BinaryOperator<Real> operation) {
        if (a.rank() > 0 && b.rank() > 0) {
            MatrixChecks.sameShape(a, b);
        }
        Value shaped = a.rank() > 0 ? a : b;
        if (shaped.rank() == 2 && isMirrored(a) && isMirrored(b)) {
            // Halves the work on covariance matrices, and settles the later check of their symmetry.
            int size = shaped.rows();
            return symmetric(size, (i, j) -> operation.apply(a.get(i * size + j), b.get(i * size + j)));
        }
        return Value.generate(shaped.shape(), i -> operation.apply(a.get(i), b.get(i)));
    }

    public static Value plus(Value a, Value b) {
        return combine(a, b, Real::plus);
    }

    public static Value minus(Value a, Value b) {
        return combine(a, b, Real::minus);
    }

    public static Value scaled(Value value, Real factor) {
        return combine(value, Value.of(factor), Real::times);
    }

    /** Returns whether two numbers are the same constant or the same node. */
    public static boolean areSame(Real a, Real b) {
        return a.isConstant() ? b.is(a.value()) : a.node() == b.node();
    }

    private static boolean isMirrored(Value value) {
        if (value.rank() == 0) {
            return true;
        }
        boolean mirrored = value.rows() == value.columns();
        for (int i = 0; mirrored && i < value.rows(); i++) {
            for (int j = 0; mirrored && j < i; j++) {
                mirrored = areSame(value.get(i, j), value.get(j, i));
            }
        }
        return mirrored;
    }
}
