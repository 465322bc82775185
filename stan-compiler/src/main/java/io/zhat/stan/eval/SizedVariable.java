package io.zhat.stan.eval;

import io.zhat.model.Variable;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.source.Heap;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Limits;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A declared variable with its sizes computed. Its parts are the fields of a tuple, or the real and imaginary parts of a
 * complex number, and each has the sizes of one item of the whole.
 */
final class SizedVariable {
    /**
     * A part of one item that holds only ints or reals, such as {@code x[2].1}, or a whole variable that has no parts.
     * Constraints apply to pieces, and Stan lays out the coordinates of a parameter piece by piece.
     */
    static final class Piece {
        final Statement.Declare declaration;
        final int[] shape;
        /** Where its elements start among those of the variable's value. */
        final int offset;

        private Piece(Statement.Declare declaration, int[] shape, int offset) {
            this.declaration = declaration;
            this.shape = shape;
            this.offset = offset;
        }

        String name() {
            return declaration.symbol().name();
        }

        Value within(Value whole) {
            return whole.hasParts() ? Value.generate(shape, i -> whole.get(offset + i)) : whole;
        }
    }

    private static final int[] NO_AXES = {};

    final Statement.Declare declaration;
    private final int[] shape;
    private final List<SizedVariable> parts;

    private SizedVariable(Statement.Declare declaration, int[] shape, List<SizedVariable> parts) {
        this.declaration = declaration;
        this.shape = shape;
        this.parts = parts;
    }

    static SizedVariable of(Statement.Declare declaration, Expressions expressions, Frame frame) {
        int[] shape = expressions.shape(declaration, frame);
        List<SizedVariable> parts = new ArrayList<>();
        for (Statement.Declare field : declaration.fields()) {
            parts.add(of(field, expressions, frame));
        }
        if (declaration.symbol().type().isComplex()) {
            Statement.Declare part = new Statement.Declare(
                    new Symbol(
                            declaration.symbol().name(),
                            Type.REAL,
                            declaration.symbol().slot()),
                    List.of(),
                    Constraint.NONE,
                    List.of(),
                    declaration.span());
            parts.addAll(Collections.nCopies(2, new SizedVariable(part, NO_AXES, List.of())));
        }
        SizedVariable variable = new SizedVariable(declaration, shape, parts);
        if (variable.numbers() > Limits.CONTAINER_ELEMENTS) {
            throw new Fault(
                    declaration.span(),
                    declaration.symbol().name() + ": its parts together are above the limit of "
                            + Limits.CONTAINER_ELEMENTS + " elements");
        }
        return variable;
    }

    /** Returns what the variable holds before it is assigned: NaN, or the smallest int. */
    Value blank() {
        requireMemory(Double.BYTES);
        return blank(NO_AXES);
    }

    /** Refuses the variable if the heap cannot hold its numbers at so many bytes each. */
    void requireMemory(int bytesEach) {
        double numbers = numbers();
        if (!Heap.canHold(numbers * bytesEach)) {
            throw Heap.tooSmall(
                    declaration.span(),
                    String.format(
                            Locale.ROOT,
                            "%s has %,.0f numbers, and",
                            declaration.symbol().name(),
                            numbers),
                    numbers * bytesEach);
        }
    }

    /** Returns how many ints and reals it holds, which may be more than any value can. */
    double numbers() {
        double each = parts.isEmpty() ? 1 : 0;
        for (SizedVariable part : parts) {
            each += part.numbers();
        }
        return Value.sizeOf(shape) * each;
    }

    /** Returns the variable's value from those of its {@link #pieces}, which are asked for in order. */
    Value assemble(List<Piece> pieces, Function<Piece, Value> valueOf) {
        if (parts.isEmpty()) {
            return valueOf.apply(pieces.get(0));
        }
        Value whole = blank();
        for (Piece piece : pieces) {
            Value value = valueOf.apply(piece);
            for (int i = 0; i < value.size(); i++) {
                whole.set(piece.offset + i, value.get(i));
            }
        }
        return whole;
    }

    /** Returns the pieces in Stan's order: item by item, and a matrix by columns. */
    List<Piece> pieces() {
        List<Piece> pieces = new ArrayList<>();
        addPieces(declaration.symbol().name(), 0, 1, 0, pieces);
        return pieces;
    }

    /**
     * Returns what a draw reports: one variable for each leaf of the value, such as {@code x.2} or {@code z.imag}. Empty
     * brackets, as in {@code x[,].2}, stand for the axes that come before a part.
     */
    List<Variable> reported(Variable.Role role) {
        return reported(declaration.symbol().name(), NO_AXES, role);
    }

    private List<Variable> reported(String name, int[] outer, Variable.Role role) {
        int[] axes = Value.joined(outer, shape);
        if (parts.isEmpty()) {
            return List.of(new Variable(name, Arrays.stream(axes).boxed().toList(), role, isInteger()));
        }

        return IntStream.range(0, parts.size())
                .boxed()
                .flatMap(k -> parts.get(k).reported(partName(name, shape.length, k), axes, role).stream())
                .toList();
    }

    private Value blank(int[] outer) {
        int[] axes = Value.joined(outer, shape);
        return parts.isEmpty()
                ? Value.filled(isInteger() ? Integer.MIN_VALUE : Double.NaN, axes)
                : Value.ofParts(
                        axes, parts.stream().map(part -> part.blank(axes)).toList());
    }

    /** This is copy number {@code copy} of {@code copies} in the enclosing arrays, whose elements begin at {@code start}. */
    private void addPieces(String name, int start, int copies, int copy, List<Piece> pieces) {
        int items = Value.sizeOf(shape);
        if (parts.isEmpty()) {
            Symbol symbol = new Symbol(name, type(), declaration.symbol().slot());
            pieces.add(new Piece(
                    new Statement.Declare(
                            symbol, declaration.sizes(), declaration.constraint(), List.of(), declaration.span()),
                    shape,
                    start + copy * items));
            return;
        }
        for (int position = 0; position < items; position++) {
            int item = type().base().rank() == 2 ? itemByColumns(position) : position;
            String itemName = MatrixChecks.element(name, shape, item);
            int next = start;
            for (int k = 0; k < parts.size(); k++) {
                parts.get(k).addPieces(partName(itemName, 0, k), next, copies * items, copy * items + item, pieces);
                next += copies * items * (int) parts.get(k).numbers();
            }
        }
    }

    private int itemByColumns(int position) {
        int rows = shape[shape.length - 2];
        int columns = shape[shape.length - 1];
        int within = position % (rows * columns);
        return position - within + within % rows * columns + within / rows;
    }

    private String partName(String name, int axes, int part) {
        return Type.partName(name, axes, type().isTuple() ? String.valueOf(part + 1) : part == 0 ? "real" : "imag");
    }

    private boolean isInteger() {
        return type().base() == Type.Base.INT;
    }

    private Type type() {
        return declaration.symbol().type();
    }
}
