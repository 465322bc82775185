package io.zhat.stan.codegen;

import io.zhat.simd.Routine;
import io.zhat.simd.Routine.Kind;
import io.zhat.simd.Simd;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.runtime.StripProgram;
import io.zhat.stan.runtime.StripProgram.Address;
import io.zhat.stan.runtime.StripProgram.Space;
import io.zhat.stan.runtime.StripRoutines;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Chooses the vector routines for a pass. Each is a trip through the cache, so products fuse with their sums. */
final class StripWriter {
    /** A number that all rows share, times {@code left}, times {@code right} unless that is {@link #NONE}. */
    private record Product(Address scale, int left, int right) {}

    private static final int NONE = Integer.MIN_VALUE;

    private final Pass pass;
    private final Nodes nodes;
    private final int rows;
    private final StripAssembler assembler;
    private final ColumnWriter columns;
    private final Address zero;
    private final Address one;
    private final Map<Integer, Address> addresses = new HashMap<>();
    private final Map<Integer, Address> destinations = new HashMap<>();

    private StripWriter(Pass pass, int rows, StripAssembler assembler) {
        this.pass = pass;
        this.nodes = pass.nodes;
        this.rows = rows;
        this.assembler = assembler;
        columns = new ColumnWriter(assembler);
        zero = assembler.literal(0);
        one = assembler.literal(1);
    }

    static StripProgram write(Pass pass, int rows, StripAssembler assembler) {
        StripWriter writer = new StripWriter(pass, rows, assembler);
        pass.stores.stream()
                .filter(Pass.Store::overwrites)
                .forEach(store -> writer.destinations.put(store.reference(), address(store.place())));
        pass.stores.forEach(writer::store);
        writer.columns.flush();
        return assembler.finish(rows);
    }

    private void store(Pass.Store store) {
        Address out = address(store.place());
        if (store.overwrites()) {
            Address value = strip(store.reference());
            if (!value.equals(out)) {
                assembler.exact(StripRoutines.COPY, out, value);
            }
        } else if (store.place() instanceof OperandLocation.Fixed) {
            addSum(store.reference(), one, out);
        } else {
            Product product = product(store.reference(), one);
            Routine routine = isContiguous(store.place())
                    ? StripRoutines.ACCUMULATE
                    : StripRoutines.scatter(slots(store.place()));
            assembler.exact(routine, out, unscaled(product, assembler.temporary()), product.scale(), product.scale());
        }
    }

    /** Adds the sum over the rows to one slot. A sum of a linear node is taken term by term. */
    private void addSum(int reference, Address scale, Address out) {
        if (isFused(reference, Ops.LINEAR)) {
            if (nodes.constant(nodes.operand(reference, 0)) != 0) {
                addSum(nodes.operand(reference, 0), scale, out);
            }
            for (int i = 1; i < nodes.arity(reference); i += 2) {
                addSum(nodes.operand(reference, i + 1), times(scale, scalar(nodes.operand(reference, i))), out);
            }
            return;
        }
        Product product = product(reference, scale);
        if (product.right() == NONE
                && isFused(product.left(), Ops.LOG1P)
                && nodes.is(nodes.operand(product.left(), 0), Ops.EXP)) {
            assembler.exact(
                    StripRoutines.SUM_OF_LOG1P,
                    out,
                    strip(nodes.operand(product.left(), 0)),
                    product.scale(),
                    product.scale());
        } else if (product.right() == NONE) {
            assembler.exact(StripRoutines.SUM, out, strip(product.left()), product.scale(), product.scale());
        } else if (pass.load(product.left()) instanceof OperandLocation.Table table) {
            columns.dot(new ColumnWriter.Scaled(table.column(), product.scale()), strip(product.right()), out);
        } else if (pass.load(product.right()) instanceof OperandLocation.Table table) {
            columns.dot(new ColumnWriter.Scaled(table.column(), product.scale()), strip(product.left()), out);
        } else {
            assembler.exact(StripRoutines.DOT, out, strip(product.left()), strip(product.right()), product.scale());
        }
    }

    /** Returns {@code scale} times a reference, with the shared factors drawn out. */
    private Product product(int reference, Address scale) {
        if (isFused(reference, Ops.LINEAR)
                && nodes.arity(reference) == 3
                && nodes.constant(nodes.operand(reference, 0)) == 0) {
            return product(nodes.operand(reference, 2), times(scale, scalar(nodes.operand(reference, 1))));
        } else if (isFused(reference, Ops.SQUARE)) {
            return new Product(scale, nodes.operand(reference, 0), nodes.operand(reference, 0));
        } else if (!isFused(reference, Ops.MULTIPLY) || isLogistic(reference)) {
            return new Product(scale, reference, NONE);
        }
        int a = nodes.operand(reference, 0);
        int b = nodes.operand(reference, 1);
        if (pass.isInvariant(a) || pass.isInvariant(b)) {
            return pass.isInvariant(a) ? product(b, times(scale, scalar(a))) : product(a, times(scale, scalar(b)));
        }
        return new Product(scale, a, b);
    }

    /** Returns whether the node is such an operation, and need not exist apart from its one user. */
    private boolean isFused(int reference, Op op) {
        return pass.computes(reference, op) && pass.uses(reference) == 1 && !pass.isInvariant(reference);
    }

    /** Returns whether the node is {@code (x < 0 ? e : 1) * (1 / (1 + e))}, and nothing else needs its parts. */
    private boolean isLogistic(int node) {
        if (!nodes.is(node, Ops.MULTIPLY)) {
            return false;
        }
        int select = nodes.operand(node, 0);
        int inverse = nodes.operand(node, 1);
        if (!isFused(select, Ops.SELECT) || !isFused(inverse, Ops.DIVIDE)) {
            return false;
        }
        int negative = nodes.operand(select, 0);
        int denominator = nodes.operand(inverse, 1);
        return isFused(negative, Ops.LESS)
                && is(nodes.operand(negative, 1), 0)
                && is(nodes.operand(select, 2), 1)
                && is(nodes.operand(inverse, 0), 1)
                && isAffine(denominator, 1, 1)
                && nodes.operand(denominator, 2) == nodes.operand(select, 1);
    }

    private boolean isAffine(int reference, double offset, double slope) {
        return pass.computes(reference, Ops.LINEAR)
                && nodes.arity(reference) == 3
                && is(nodes.operand(reference, 0), offset)
                && is(nodes.operand(reference, 1), slope);
    }

    private boolean is(int reference, double constant) {
        return Nodes.isConstant(reference) && nodes.constant(reference) == constant;
    }

    private Address unscaled(Product product, Address out) {
        Address left = strip(product.left());
        return product.right() == NONE ? left : assembler.vector(Kind.MULTIPLY, out, left, strip(product.right()));
    }

    private Address times(Address x, Address y) {
        return x.equals(one) ? y : y.equals(one) ? x : assembler.once(Ops.MULTIPLY.formula(), x, y, zero);
    }

    /** Returns the place of a number that all rows share. */
    private Address scalar(int reference) {
        if (Nodes.isConstant(reference)) {
            return assembler.literal(nodes.constant(reference));
        }
        OperandLocation place = pass.load(reference);
        Address address = place == null ? addresses.get(reference) : address(place);
        if (address == null) {
            Op op = nodes.op(reference);
            IntFunction<Address> x = i -> i < op.arity() ? scalar(nodes.operand(reference, i)) : zero;
            address = op.kind() == Op.Kind.LINEAR
                    ? sharedPart(reference)
                    : assembler.once(op.formula(), x.apply(0), x.apply(1), x.apply(2));
            addresses.put(reference, address);
        }
        return address;
    }

    private Address sharedPart(int linear) {
        Address sum = scalar(nodes.operand(linear, 0));
        for (int i = 1; i < nodes.arity(linear); i += 2) {
            if (pass.isInvariant(nodes.operand(linear, i + 1))) {
                Address coefficient = scalar(nodes.operand(linear, i));
                Address term = scalar(nodes.operand(linear, i + 1));
                sum = sum.equals(zero)
                        ? times(coefficient, term)
                        : assembler.once((a, b, c) -> a * b + c, coefficient, term, sum);
            }
        }
        return sum;
    }

    private Address strip(int reference) {
        if (pass.isInvariant(reference)) {
            return assembler.broadcast(scalar(reference));
        }
        Address address = addresses.get(reference);
        if (address == null) {
            OperandLocation place = pass.load(reference);
            address = place == null
                    ? compute(reference, destinations.getOrDefault(reference, assembler.temporary()))
                    : load(place);
            addresses.put(reference, address);
        }
        return address;
    }

    private Address load(OperandLocation place) {
        if (place instanceof OperandLocation.Table table) {
            return assembler.table(table.column());
        }
        return isContiguous(place)
                ? address(place)
                : assembler.exact(StripRoutines.gather(slots(place)), assembler.temporary(), address(place));
    }

    private Address compute(int node, Address out) {
        Op op = nodes.op(node);
        if (isLogistic(node)) {
            int select = nodes.operand(node, 0);
            Address argument = strip(nodes.operand(nodes.operand(select, 0), 0));
            return assembler.vector(Kind.LOGISTIC, out, argument, strip(nodes.operand(select, 1)));
        } else if (isAffine(node, 0, -1) && isFused(nodes.operand(node, 2), Ops.ABS)) {
            return assembler.vector(Kind.NEGATIVE_ABS, out, strip(nodes.operand(nodes.operand(node, 2), 0)));
        } else if (op.kind() == Op.Kind.LINEAR) {
            return linear(node, out);
        } else if (op.kind() == Op.Kind.MULTIPLY
                && pass.isInvariant(nodes.operand(node, 0)) != pass.isInvariant(nodes.operand(node, 1))) {
            int shared = pass.isInvariant(nodes.operand(node, 0)) ? 0 : 1;
            // Adding -0 changes no product, not even a zero's sign.
            return assembler.vector(
                    Kind.SCALE_SHIFT,
                    out,
                    strip(nodes.operand(node, 1 - shared)),
                    scalar(nodes.operand(node, shared)),
                    assembler.literal(-0.0));
        }
        Address[] x = IntStream.range(0, op.arity())
                .mapToObj(i -> strip(nodes.operand(node, i)))
                .toArray(Address[]::new);
        return switch (op.kind()) {
            case DETACH -> assembler.exact(StripRoutines.COPY, out, x);
            case CALL ->
                assembler.exact(
                        StripRoutines.each(op.formula()),
                        out,
                        IntStream.range(0, 3)
                                .mapToObj(i -> i < x.length ? x[i] : assembler.broadcast(zero))
                                .toArray(Address[]::new));
            case SQUARE -> assembler.vector(Kind.MULTIPLY, out, x);
            default -> assembler.vector(Kind.valueOf(op.kind().name()), out, x);
        };
    }

    private Address linear(int node, Address out) {
        List<Product> terms = new ArrayList<>();
        for (int i = 1; i < nodes.arity(node); i += 2) {
            if (!pass.isInvariant(nodes.operand(node, i + 1))) {
                terms.add(product(nodes.operand(node, i + 1), scalar(nodes.operand(node, i))));
            }
        }
        List<Product> ofData = terms.stream()
                .filter(term -> term.right() == NONE && pass.load(term.left()) instanceof OperandLocation.Table)
                .toList();
        List<ColumnWriter.Scaled> grouped = new ArrayList<>();
        for (Product term : ofData.subList(0, ofData.size() - ofData.size() % Simd.COLUMNS)) {
            terms.remove(term);
            OperandLocation.Table table = (OperandLocation.Table) Objects.requireNonNull(pass.load(term.left()));
            grouped.add(new ColumnWriter.Scaled(table.column(), term.scale()));
        }
        Address shared = sharedPart(node);
        if (grouped.isEmpty()) {
            return sum(terms, shared, out);
        }
        return columns.add(
                grouped,
                terms.isEmpty() ? assembler.broadcast(shared) : sum(terms, shared, assembler.temporary()),
                out);
    }

    private Address sum(List<Product> terms, Address shared, Address out) {
        // A plain term can start the sum for free, and a scaled one can take the shared part with it.
        terms.sort(Comparator.comparing(term -> term.scale().equals(one) && term.right() != NONE));
        if (shared.equals(zero)) {
            terms.sort(Comparator.comparing(term -> !(term.scale().equals(one) && term.right() == NONE)));
        }
        Address sum = null;
        for (int i = 0; i < terms.size(); i++) {
            Product term = terms.get(i);
            Address target = i == terms.size() - 1 ? out : assembler.temporary();
            boolean plain = term.scale().equals(one);
            if (sum == null && plain && shared.equals(zero)) {
                sum = unscaled(term, target);
            } else if (plain && term.right() != NONE) {
                sum = assembler.vector(
                        Kind.MULTIPLY_ADD,
                        target,
                        strip(term.left()),
                        strip(term.right()),
                        sum == null ? assembler.broadcast(shared) : sum);
            } else {
                Kind kind = sum == null ? Kind.SCALE_SHIFT : Kind.SCALE_ADD;
                sum = assembler.vector(
                        kind, target, unscaled(term, assembler.temporary()), term.scale(), sum == null ? shared : sum);
            }
        }
        return Objects.requireNonNull(sum);
    }

    private static boolean isContiguous(OperandLocation place) {
        return place instanceof OperandLocation.Strided strided && strided.stride() == 1;
    }

    private int[] slots(OperandLocation place) {
        return place instanceof OperandLocation.Strided strided
                ? IntStream.range(0, rows)
                        .map(row -> strided.start() + row * strided.stride())
                        .toArray()
                : ((OperandLocation.Gathered) place).slots();
    }

    /** Where a routine looks its slots up, the address only counts the rows. */
    private static Address address(OperandLocation place) {
        if (place instanceof OperandLocation.Fixed fixed) {
            return new Address(space(fixed.adjoint()), fixed.slot(), false);
        } else if (place instanceof OperandLocation.Strided strided) {
            return new Address(space(strided.adjoint()), strided.stride() == 1 ? strided.start() : 0, true);
        }
        return new Address(space(((OperandLocation.Gathered) place).adjoint()), 0, true);
    }

    private static Space space(boolean adjoint) {
        return adjoint ? Space.ADJOINTS : Space.VALUES;
    }
}
