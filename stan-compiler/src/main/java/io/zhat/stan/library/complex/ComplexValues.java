package io.zhat.stan.library.complex;

import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Products;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;

/** Reads and builds complex values. A real value serves as a complex one whose imaginary part is 0. */
final class ComplexValues {
    /** An entry of a matrix by its row and column, from 0. */
    @FunctionalInterface
    interface Entry {
        Complex at(int row, int column);
    }

    private ComplexValues() {}

    static Value re(Value value) {
        return value.hasParts() ? value.part(0) : value;
    }

    static Value im(Value value) {
        return value.hasParts() ? value.part(1) : Value.filled(0, value.shape());
    }

    /** Returns an element. A scalar gives itself at every index. */
    static Complex at(Value value, int index) {
        return new Complex(
                re(value).get(index), value.hasParts() ? value.part(1).get(index) : Real.ZERO);
    }

    static Complex at(Value matrix, int row, int column) {
        return at(matrix, row * matrix.columns() + column);
    }

    static Value of(Complex number) {
        return Value.complex(Value.of(number.re()), Value.of(number.im()));
    }

    static Value generate(int[] shape, IntFunction<Complex> element) {
        Complex[] elements = new Complex[Value.sizeOf(shape)];
        Arrays.setAll(elements, element);
        return Value.complex(
                Value.generate(shape, i -> elements[i].re()), Value.generate(shape, i -> elements[i].im()));
    }

    static Value matrix(int rows, int columns, Entry entry) {
        return generate(new int[] {rows, columns}, i -> entry.at(i / columns, i % columns));
    }

    /** Combines two values of one shape, or a scalar and a container, element by element. */
    static Value combine(Value a, Value b, BinaryOperator<Complex> operation) {
        if (a.rank() > 0 && b.rank() > 0) {
            MatrixChecks.sameShape(re(a), re(b));
        }
        return generate((a.rank() > 0 ? a : b).axes(), i -> operation.apply(at(a, i), at(b, i)));
    }

    static Value conj(Value value) {
        return Value.complex(re(value), im(value).map(Real::negate));
    }

    /** Returns the conjugate transpose. */
    static Value adjoint(Value matrix) {
        return conj(matrix).transposed();
    }

    /** Extends a real product, which is linear in each factor: (a + bi)(c + di) = ac - bd + (ad + bc)i. */
    static Value product(Value left, Value right, BinaryOperator<Value> times) {
        Value both = times.apply(re(left), re(right));
        if (!left.hasParts() || !right.hasParts()) {
            return Value.complex(both, left.hasParts() ? times.apply(im(left), right) : times.apply(left, im(right)));
        }
        return Value.complex(
                MatrixValues.minus(both, times.apply(im(left), im(right))),
                MatrixValues.plus(times.apply(re(left), im(right)), times.apply(im(left), re(right))));
    }

    /** Returns the product of two matrices. */
    static Value times(Value left, Value right) {
        return product(left, right, Products::times);
    }
}
