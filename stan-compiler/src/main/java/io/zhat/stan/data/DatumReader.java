package io.zhat.stan.data;

import io.zhat.stan.graph.Real;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Holds what a file gives for a variable to its declaration, and makes its value. */
final class DatumReader {
    private static final int[] PAIR = {2};

    private final Statement.Declare variable;
    private final Function<Statement.Declare, int[]> sizes;

    DatumReader(Statement.Declare variable, Function<Statement.Declare, int[]> sizes) {
        this.variable = variable;
        this.sizes = sizes;
    }

    static SourceException fault(Statement.Declare declaration, Datum datum, String problem) {
        return new SourceException(declaration.span(), "in " + datum.origin() + ", " + problem);
    }

    Value read(Datum datum) {
        if (datum instanceof Datum.Unusable unusable) {
            throw fault(variable, datum, variable.symbol().name() + unusable.problem());
        }
        return read(variable, new int[0], datum);
    }

    /** Reads the variable or one of its fields, which lies within arrays of the sizes {@code outer}. */
    private Value read(Statement.Declare declaration, int[] outer, Datum datum) {
        Type type = declaration.symbol().type();
        int[] shape = Value.joined(outer, sizes.apply(declaration));
        if (type.isTuple()) {
            return tuples(declaration, shape, datum);
        } else if (!type.isComplex()) {
            return numbers(declaration, shape, datum);
        }
        Value pairs = numbers(declaration, Value.joined(shape, PAIR), datum);
        return Value.complex(
                Value.generate(shape, i -> pairs.get(2 * i)), Value.generate(shape, i -> pairs.get(2 * i + 1)));
    }

    private Value tuples(Statement.Declare declaration, int[] shape, Datum datum) {
        String name = declaration.symbol().name();
        int count = declaration.fields().size();
        List<Datum> fields = Collections.nCopies(count, datum);
        if (datum instanceof Datum.Tuples tuples) {
            requireShape(
                    declaration,
                    shape,
                    tuples.shape().stream().mapToInt(Integer::intValue).toArray(),
                    datum);
            fields = tuples.fields();
            if (fields.size() != count) {
                throw fault(
                        variable,
                        datum,
                        name + " has " + fields.size() + " fields, but by its declaration it has " + count);
            }
        } else if (datum instanceof Datum.Numbers numbers && (numbers.values.length > 0 || Value.sizeOf(shape) > 0)) {
            throw fault(
                    variable,
                    datum,
                    name + " is declared as " + declaration.symbol().type()
                            + "; give a tuple in JSON, as {\"1\": ..., \"2\": ...}");
        }
        List<Value> values = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            values.add(read(declaration.fields().get(k), shape, fields.get(k)));
        }
        return Value.ofParts(shape, values);
    }

    private Value numbers(Statement.Declare declaration, int[] shape, Datum datum) {
        String name = declaration.symbol().name();
        if (datum instanceof Datum.Absent absent) {
            if (Value.sizeOf(shape) == 0) {
                return Value.filled(0, shape);
            }
            throw new SourceException(variable.span(), absent.problem());
        }
        if (!(datum instanceof Datum.Numbers numbers)) {
            throw fault(
                    variable,
                    datum,
                    name + " holds a tuple, but is declared as "
                            + declaration.symbol().type());
        }
        requireShape(declaration, shape, numbers.shape, datum);
        if (declaration.symbol().type().base() == Type.Base.INT) {
            for (int i = 0; i < numbers.values.length; i++) {
                double number = numbers.values[i];
                if (number != (int) number) {
                    throw fault(
                            variable,
                            datum,
                            name + numbers.indexOf(i) + " is " + Real.of(number) + ", but must be an integer"
                                    + (Math.abs(number) > Integer.MAX_VALUE ? " of at most " + Integer.MAX_VALUE : ""));
                }
            }
        }
        return Value.constants(numbers.values, shape);
    }

    private void requireShape(Statement.Declare declaration, int[] shape, int[] given, Datum datum) {
        int size = Value.sizeOf(shape);
        // R writes a container of one element as a bare number, and [] stands for any empty one.
        if (!Arrays.equals(shape, given) && (size > 1 || size != Value.sizeOf(given))) {
            throw fault(
                    variable,
                    datum,
                    declaration.symbol().name() + " " + describe(given) + ", but by its declaration it "
                            + describe(shape) + namedSizes(declaration)
                            + (declaration.symbol().type().isComplex()
                                    ? "; a complex number is a pair [real, imaginary]"
                                    : ""));
        }
    }

    private static String describe(int[] shape) {
        return shape.length == 0
                ? "is a single number"
                : "has " + Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining(" x "))
                        + (Arrays.equals(shape, new int[] {1}) ? " value" : " values");
    }

    private String namedSizes(Statement.Declare declaration) {
        int[] shape = sizes.apply(declaration);
        String named = IntStream.range(0, shape.length)
                .filter(axis -> !(declaration.sizes().get(axis) instanceof Expression.Literal))
                .mapToObj(axis -> declaration.sizes().get(axis).span().text() + " is " + shape[axis])
                .distinct()
                .collect(Collectors.joining(", "));
        return named.isEmpty() ? "" : " (" + named + ")";
    }
}
