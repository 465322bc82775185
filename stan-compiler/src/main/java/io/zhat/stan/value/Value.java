package io.zhat.stan.value;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scalar or a rectangular container of {@link Real} numbers. Elements are counted from 0 with the last axis fastest,
 * so a matrix goes by rows. A value has no type: integers, vectors and row vectors differ only to the type checker.
 *
 * <p>Only the variable or the function that made a value may {@link #set} it; everyone else reads.
 */
public final class Value {
    private static final int[] NO_AXES = {};
    private static final Cells NO_CELLS = new Cells(new double[0]);

    /** Constants cost a double each; the nodes appear with the first number that is not a constant. */
    private static final class Cells {
        final double[] constants;
        int @Nullable [] nodes;

        @Nullable
        Graph graph;

        Cells(double[] constants) {
            this.constants = constants;
        }
    }

    private final int[] shape;
    private final int size;
    private final Cells cells;
    private final int offset;
    private final @Nullable Real scalar;

    private Value(int[] shape, Cells cells, int offset, @Nullable Real scalar) {
        this.shape = shape;
        this.size = sizeOf(shape);
        this.cells = cells;
        this.offset = offset;
        this.scalar = scalar;
    }

    public static Value of(Real scalar) {
        return new Value(NO_AXES, NO_CELLS, 0, scalar);
    }

    public static Value of(double scalar) {
        return of(Real.of(scalar));
    }

    /** Returns a value with one axis. */
    public static Value of(Real[] elements) {
        return generate(new int[] {elements.length}, i -> elements[i]);
    }

    /** Returns constants of the given shape, without copying them. */
    public static Value constants(double[] elements, int... shape) {
        if (elements.length != sizeOf(shape)) {
            throw new IllegalArgumentException(elements.length + " elements for the shape " + Arrays.toString(shape));
        }
        return shape.length == 0 ? of(elements[0]) : new Value(shape, new Cells(elements), 0, null);
    }

    public static Value filled(double element, int... shape) {
        double[] elements = new double[sizeOf(shape)];
        Arrays.fill(elements, element);
        return constants(elements, shape);
    }

    public static Value generate(int[] shape, IntFunction<Real> element) {
        if (shape.length == 0) {
            return of(element.apply(0));
        }
        Value value = constants(new double[sizeOf(shape)], shape);
        for (int i = 0; i < value.size; i++) {
            value.set(i, element.apply(i));
        }
        return value;
    }

    public static Value vector(int size, IntFunction<Real> element) {
        return generate(new int[] {size}, element);
    }

    /** An entry of a matrix by its row and column, from 0. */
    @FunctionalInterface
    public interface Entry {
        Real at(int row, int column);
    }

    public static Value matrix(int rows, int columns, Entry entry) {
        return generate(new int[] {rows, columns}, i -> entry.at(i / columns, i % columns));
    }

    /** Returns values of one shape as the items of a new first axis. */
    public static Value stack(List<Value> items, int[] itemShape) {
        for (Value item : items) {
            if (!Arrays.equals(item.shape, itemShape)) {
                throw new Rejection("the items must have one size, but there are sizes " + Arrays.toString(itemShape)
                        + " and " + Arrays.toString(item.shape));
            }
        }
        int itemSize = sizeOf(itemShape);
        int[] shape = IntStream.concat(IntStream.of(items.size()), Arrays.stream(itemShape))
                .toArray();
        return generate(shape, i -> items.get(i / itemSize).get(i % itemSize));
    }

    /** Returns the number of elements of a shape, and rejects a shape that no container can have. */
    public static int sizeOf(int[] shape) {
        long size = 1;
        for (int extent : shape) {
            size *= extent;
            if (extent < 0 || size > Limits.CONTAINER_ELEMENTS) {
                throw new Rejection("the size " + Arrays.toString(shape)
                        + (extent < 0
                                ? " is negative"
                                : " is above the limit of " + Limits.CONTAINER_ELEMENTS + " elements"));
            }
        }
        return (int) size;
    }

    public int rank() {
        return shape.length;
    }

    public int[] shape() {
        return shape.clone();
    }

    public boolean hasShapeOf(Value other) {
        return Arrays.equals(shape, other.shape);
    }

    public int extent(int axis) {
        return shape[axis];
    }

    public int rows() {
        return shape[0];
    }

    public int columns() {
        return shape[1];
    }

    /** Returns the number of scalars. */
    public int size() {
        return size;
    }

    /** Returns an element. A scalar gives itself at every index, as vectorised functions want. */
    public Real get(int index) {
        if (scalar != null) {
            return scalar;
        }
        int cell = offset + Objects.checkIndex(index, size);
        int[] nodes = cells.nodes;
        return nodes == null || nodes[cell] < 0
                ? Real.of(cells.constants[cell])
                : Objects.requireNonNull(cells.graph).real(nodes[cell]);
    }

    public Real get(int row, int column) {
        return get(row * shape[1] + column);
    }

    public Real real() {
        return get(0);
    }

    public void set(int index, Real element) {
        int cell = offset + Objects.checkIndex(index, size);
        int[] nodes = cells.nodes;
        if (element.isConstant()) {
            cells.constants[cell] = element.value();
        } else {
            cells.graph = element.graph();
            if (nodes == null) {
                nodes = new int[cells.constants.length];
                Arrays.fill(nodes, -1);
                cells.nodes = nodes;
            }
        }
        if (nodes != null) {
            nodes[cell] = element.node();
        }
    }

    public void set(int row, int column, Real element) {
        set(row * shape[1] + column, element);
    }

    /** Returns a view of one item of the first axis: an array's element, or a matrix's row. */
    public Value item(int index) {
        int[] itemShape = Arrays.copyOfRange(shape, 1, shape.length);
        return view(index * sizeOf(itemShape), itemShape);
    }

    /** Returns a view of the elements from {@code start} on, in another shape. */
    public Value view(int start, int... newShape) {
        if (newShape.length == 0 || scalar != null) {
            return generate(newShape, i -> get(start));
        }
        Objects.checkFromIndexSize(start, sizeOf(newShape), size);
        return new Value(newShape, cells, offset + start, null);
    }

    public Value map(UnaryOperator<Real> function) {
        return generate(shape, i -> function.apply(get(i)));
    }

    public Value copy() {
        return scalar != null ? this : map(element -> element);
    }

    public Value transposed() {
        return matrix(columns(), rows(), (row, column) -> get(column, row));
    }

    public boolean isConstant() {
        if (scalar != null) {
            return scalar.isConstant();
        }
        int[] nodes = cells.nodes;
        return nodes == null || Arrays.stream(nodes, offset, offset + size).allMatch(node -> node < 0);
    }

    public Real[] toReals() {
        Real[] elements = new Real[size];
        Arrays.setAll(elements, this::get);
        return elements;
    }

    /** Returns a copy of the values, or throws {@link io.zhat.stan.graph.NotKnown}. */
    public double[] toDoubles() {
        double[] elements = new double[size];
        Arrays.setAll(elements, i -> get(i).value());
        return elements;
    }

    /** Returns a copy of the integers, or throws {@link io.zhat.stan.graph.NotKnown}. */
    public int[] toInts() {
        int[] elements = new int[size];
        Arrays.setAll(elements, i -> get(i).intValue());
        return elements;
    }

    /** Returns the value as Stan prints it. */
    @Override
    public String toString() {
        return scalar != null
                ? scalar.toString()
                : IntStream.range(0, shape[0])
                        .mapToObj(i -> item(i).toString())
                        .collect(Collectors.joining(",", "[", "]"));
    }
}
