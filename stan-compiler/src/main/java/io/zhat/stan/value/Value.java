package io.zhat.stan.value;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scalar or a rectangular container of {@link Real} numbers. Elements are counted from 0 with the last axis fastest,
 * so a matrix goes by rows. A value has no type: integers, vectors and row vectors differ only to the type checker.
 *
 * <p>Every other kind of value is made of {@link #parts}: a complex one of its real and imaginary parts, a tuple of its
 * fields. The axes of the whole are the first axes of each part, so an array of tuples is held as a tuple of arrays. Its
 * elements are those of the first part, then those of the second, and so on. Code that only moves numbers, by {@link
 * #get}, {@link #set} and {@link #like}, thus serves for every kind.
 *
 * <p>Only the variable or the function that made a value may {@link #set} it; everyone else reads.
 */
public final class Value {
    private static final int[] NO_AXES = {};
    private static final Value[] NO_PARTS = {};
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
    private final Value[] parts;

    private Value(int[] shape, Cells cells, int offset, @Nullable Real scalar) {
        this.shape = shape;
        this.size = sizeOf(shape);
        this.cells = cells;
        this.offset = offset;
        this.scalar = scalar;
        this.parts = NO_PARTS;
    }

    private Value(int[] axes, Value[] parts) {
        this.shape = axes;
        this.size = sizeOf(new int[] {
            (int) Math.min(
                    Integer.MAX_VALUE,
                    Arrays.stream(parts).mapToLong(Value::size).sum())
        });
        this.cells = NO_CELLS;
        this.offset = 0;
        this.scalar = null;
        this.parts = parts;
    }

    /** Returns a value with the given axes, which must be the first axes of each part. */
    public static Value ofParts(int[] axes, List<Value> parts) {
        return new Value(axes, parts.toArray(NO_PARTS));
    }

    public static Value tuple(List<Value> fields) {
        return ofParts(NO_AXES, fields);
    }

    /** Returns complex numbers from real and imaginary parts of one shape. */
    public static Value complex(Value real, Value imaginary) {
        return ofParts(real.shape, List.of(real, imaginary));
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
        if (!items.isEmpty() && items.get(0).hasParts()) {
            return ofParts(
                    joined(new int[] {items.size()}, itemShape),
                    IntStream.range(0, items.get(0).parts.length)
                            .mapToObj(k -> stack(
                                    items.stream().map(item -> item.parts[k]).toList(), items.get(0).parts[k].shape))
                            .toList());
        }
        for (Value item : items) {
            if (!Arrays.equals(item.shape, itemShape)) {
                throw new Rejection("the items must have one size, but there are sizes " + Arrays.toString(itemShape)
                        + " and " + Arrays.toString(item.shape));
            }
        }
        int itemSize = sizeOf(itemShape);
        return generate(
                joined(new int[] {items.size()}, itemShape),
                i -> items.get(i / itemSize).get(i % itemSize));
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

    /** Returns whether this is one int or real. */
    public boolean isScalar() {
        return scalar != null;
    }

    /** Returns the extents of a value without parts, from which {@link #generate} makes another like it. */
    public int[] shape() {
        requireNoParts();
        return axes();
    }

    /** Returns the extents of the axes that an index may apply to. */
    public int[] axes() {
        return shape.clone();
    }

    public boolean hasShapeOf(Value other) {
        boolean same = Arrays.equals(shape, other.shape) && parts.length == other.parts.length;
        for (int k = 0; same && k < parts.length; k++) {
            same = parts[k].hasShapeOf(other.parts[k]);
        }
        return same;
    }

    public boolean hasParts() {
        return parts.length > 0;
    }

    public List<Value> parts() {
        return List.of(parts);
    }

    /** Returns a part, counted from 0. */
    public Value part(int index) {
        return parts[index];
    }

    /** Returns the values without parts that this is made of, in the order of its elements. */
    public List<Value> leaves() {
        return hasParts()
                ? Arrays.stream(parts).flatMap(part -> part.leaves().stream()).toList()
                : List.of(this);
    }

    /** Returns a value of this kind and shape with other elements. */
    public Value like(IntFunction<Real> element) {
        if (!hasParts()) {
            return generate(shape, element);
        }
        Value[] made = new Value[parts.length];
        int next = 0;
        for (int k = 0; k < parts.length; k++) {
            int start = next;
            made[k] = parts[k].like(i -> element.apply(start + i));
            next += parts[k].size;
        }
        return new Value(shape, made);
    }

    /** Returns this as a value of a type to which its own can be assigned: reals get an imaginary part of 0. */
    public Value promotedTo(Type type) {
        if (type.isTuple()) {
            return ofParts(
                    shape,
                    IntStream.range(0, parts.length)
                            .mapToObj(k -> parts[k].promotedTo(type.fields().get(k)))
                            .toList());
        }
        return type.isComplex() && !hasParts() ? complex(this, filled(0, shape)) : this;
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
        if (hasParts()) {
            int rest = Objects.checkIndex(index, size);
            int k = 0;
            while (rest >= parts[k].size) {
                rest -= parts[k++].size;
            }
            return parts[k].get(rest);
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
        if (hasParts()) {
            int rest = Objects.checkIndex(index, size);
            int k = 0;
            while (rest >= parts[k].size) {
                rest -= parts[k++].size;
            }
            if (parts[k].isScalar()) {
                parts[k] = of(element);
            } else {
                parts[k].set(rest, element);
            }
            return;
        }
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
        return cut(1, index, NO_AXES);
    }

    /**
     * Returns a view in which {@code newAxes} take the place of the first {@code rank} axes. Its items are those along the old
     * axes from {@code start} on.
     */
    public Value cut(int rank, int start, int[] newAxes) {
        int[] rest = Arrays.copyOfRange(shape, rank, shape.length);
        if (hasParts()) {
            return withParts(joined(newAxes, rest), part -> part.cut(rank, start, newAxes));
        }
        return view(start * sizeOf(rest), joined(newAxes, rest));
    }

    /** As {@link #cut}, but returns a copy, and {@code source} gives the old position of each new item. */
    public Value gather(int rank, int[] newAxes, IntUnaryOperator source) {
        int[] rest = Arrays.copyOfRange(shape, rank, shape.length);
        if (hasParts()) {
            return withParts(joined(newAxes, rest), part -> part.gather(rank, newAxes, source));
        }
        int each = sizeOf(rest);
        return generate(joined(newAxes, rest), i -> get(source.applyAsInt(i / each) * each + i % each));
    }

    /** Returns a view of the elements from {@code start} on, in another shape. */
    public Value view(int start, int... newShape) {
        requireNoParts();
        if (newShape.length == 0 || scalar != null) {
            return generate(newShape, i -> get(start));
        }
        Objects.checkFromIndexSize(start, sizeOf(newShape), size);
        return new Value(newShape, cells, offset + start, null);
    }

    public Value map(UnaryOperator<Real> function) {
        return like(i -> function.apply(get(i)));
    }

    public Value copy() {
        return scalar != null ? this : map(element -> element);
    }

    public Value transposed() {
        return gather(2, new int[] {columns(), rows()}, i -> i % rows() * columns() + i / rows());
    }

    public boolean isConstant() {
        if (scalar != null) {
            return scalar.isConstant();
        }
        if (hasParts()) {
            return Arrays.stream(parts).allMatch(Value::isConstant);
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
        if (shape.length > 0) {
            return IntStream.range(0, shape[0])
                    .mapToObj(i -> item(i).toString())
                    .collect(Collectors.joining(",", "[", "]"));
        }
        return scalar != null
                ? scalar.toString()
                : Arrays.stream(parts).map(Value::toString).collect(Collectors.joining(",", "(", ")"));
    }

    private Value withParts(int[] axes, UnaryOperator<Value> change) {
        return new Value(axes, Arrays.stream(parts).map(change).toArray(Value[]::new));
    }

    private void requireNoParts() {
        if (hasParts()) {
            throw new IllegalStateException("a tuple or a complex value is not one block of numbers");
        }
    }

    /** Returns the axes of {@code first} and then those of {@code second}. */
    public static int[] joined(int[] first, int[] second) {
        int[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
