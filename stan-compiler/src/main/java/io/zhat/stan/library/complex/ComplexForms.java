package io.zhat.stan.library.complex;

import io.zhat.stan.function.Builtin;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Overload;
import io.zhat.stan.function.Signature;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.container.Declarations;
import io.zhat.stan.matrix.LinearSystem;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Gives functions of real containers their complex forms. A form takes the types that the real function takes, with
 * complex numbers in place of reals. A linear function runs on the real and on the imaginary parts, and a product runs
 * four times, so the forms share the real function's checks and its speed.
 */
final class ComplexForms {
    /** A real signature, of whose first {@code operands} arguments at least one is complex. The others are sizes and indexes. */
    private record Extended(Signature real, int operands) implements Signature {
        @Override
        public Optional<Match> match(List<Type> arguments) {
            if (arguments.size() < operands) {
                return Optional.empty();
            }
            long complex =
                    arguments.stream().limit(operands).filter(Type::isComplex).count();
            if (complex == 0) {
                return Optional.empty();
            }
            return real.match(realTypes(arguments, operands))
                    .map(match -> new Match(match.result().complex(), match.promotions() + operands - (int) complex));
        }

        @Override
        public String toString() {
            return real + " with complex numbers";
        }
    }

    private final FunctionTable table;

    private ComplexForms(FunctionTable table) {
        this.table = table;
    }

    static void defineIn(FunctionTable table) {
        ComplexForms forms = new ComplexForms(table);
        forms.defineLinear();
        forms.defineProducts();
        forms.defineOthers();
    }

    private void defineLinear() {
        for (String name : List.of("rows", "cols")) {
            Builtin size = table.overloads(name).get(0).body();
            table.define(
                    Declarations.matrices("int " + name + "(complex_$)"),
                    call -> run(size, call, ComplexValues.re(call.value(0))));
        }
        Signature complex = Signatures.of("T", types -> types.get(0).isComplex() ? types.get(0) : null);
        for (String name : List.of("operator-", "minus")) {
            table.define(name, complex, call -> call.value(0).map(Real::negate));
        }
        for (String name : List.of("operator+", "plus")) {
            table.define(name, complex, call -> call.value(0));
        }
        linear(
                1,
                "transpose sum cumulative_sum trace diagonal diag_matrix row col block sub_col sub_row"
                        + " symmetrize_from_lower_tri rep_vector rep_row_vector rep_matrix to_vector to_row_vector to_matrix"
                        + " to_array_1d to_array_2d");
        linear(2, "operator+ operator- add subtract append_row append_col add_diag");
    }

    private void defineProducts() {
        extend(
                2,
                "operator* operator.* multiply elt_multiply diag_pre_multiply diag_post_multiply columns_dot_product rows_dot_product",
                real -> call -> product(real, call, call.value(0)));
        // As in Stan, these are the inner product, which conjugates its first argument, and the squared length.
        extend(2, "dot_product", real -> call -> product(real, call, ComplexValues.conj(call.value(0))));
        extend(
                1,
                "dot_self columns_dot_self rows_dot_self",
                real -> call -> MatrixValues.plus(
                                run(real, call, ComplexValues.re(call.value(0))),
                                run(real, call, ComplexValues.im(call.value(0))))
                        .promotedTo(Type.COMPLEX));
    }

    private void defineOthers() {
        extend(
                2,
                "operator/ divide mdivide_right",
                real -> call -> call.value(0).rank() > 0 && call.value(1).rank() > 0
                        ? divideByMatrix(call.value(0), call.value(1))
                        : ComplexValues.combine(call.value(0), call.value(1), Complex::over));
        extend(
                2,
                "operator./ elt_divide",
                real -> call -> ComplexValues.combine(call.value(0), call.value(1), Complex::over));
        extend(
                2,
                "operator^ operator.^ pow",
                real -> call -> ComplexValues.combine(call.value(0), call.value(1), Complex::pow));
        extend(
                1,
                "prod",
                real -> call -> ComplexValues.of(
                        IntStream.range(0, ComplexValues.re(call.value(0)).size())
                                .mapToObj(i -> ComplexValues.at(call.value(0), i))
                                .reduce(Complex::times)
                                .orElse(Complex.ONE)));
    }

    private void linear(int operands, String names) {
        extend(operands, names, real -> call -> {
            List<Value> values = call.arguments().subList(0, operands);
            return Value.complex(
                    run(real, call, values.stream().map(ComplexValues::re).toArray(Value[]::new)),
                    run(real, call, values.stream().map(ComplexValues::im).toArray(Value[]::new)));
        });
    }

    /** Adds a complex form to each real overload of the named functions. {@code form} is given the real body. */
    private void extend(int operands, String names, UnaryOperator<Builtin> form) {
        for (String name : names.split(" ", -1)) {
            for (Overload overload : List.copyOf(table.overloads(name))) {
                table.define(name, new Extended(overload.signature(), operands), form.apply(overload.body()));
            }
        }
    }

    private static Value product(Builtin real, Call call, Value left) {
        return ComplexValues.product(left, call.value(1), (a, b) -> run(real, call, a, b));
    }

    /** Runs the real function with other values for the operands. */
    private static Value run(Builtin real, Call call, Value... operands) {
        List<Value> arguments = new ArrayList<>(List.of(operands));
        arguments.addAll(call.arguments().subList(operands.length, call.count()));
        return real.apply(new Call(arguments, realTypes(call.types(), operands.length), call.context()));
    }

    private static List<Type> realTypes(List<Type> types, int operands) {
        return IntStream.range(0, types.size())
                .mapToObj(i -> i < operands ? types.get(i).complex().realPart() : types.get(i))
                .toList();
    }

    /** Solves X A = B as the real system [Re A', -Im A'; Im A', Re A'] [Re X'; Im X'] = [Re B'; Im B']. */
    private static Value divideByMatrix(Value b, Value a) {
        int size = MatrixChecks.square("the divisor", ComplexValues.re(a));
        MatrixChecks.sameSize("the size of the divisor", size, "that of the dividend", b.extent(b.rank() - 1));
        Value real = Value.matrix(2 * size, 2 * size, (i, j) -> {
            Complex entry = ComplexValues.at(a, j % size, i % size);
            return i / size == j / size
                    ? entry.re()
                    : i > j ? entry.im() : entry.im().negate();
        });
        int rows = b.rank() == 1 ? 1 : b.rows();
        Value x = LinearSystem.solve(real, Value.matrix(2 * size, rows, (i, j) -> {
            Complex entry = ComplexValues.at(b, j * size + i % size);
            return i < size ? entry.re() : entry.im();
        }));
        return ComplexValues.generate(
                b.axes(), i -> new Complex(x.get(i % size, i / size), x.get(size + i % size, i / size)));
    }
}
