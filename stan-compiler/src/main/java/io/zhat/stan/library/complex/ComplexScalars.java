package io.zhat.stan.library.complex;

import io.zhat.simd.PortableMath;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Signature;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Real;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Functions that make complex numbers, take them apart, or apply to one. */
final class ComplexScalars {
    private ComplexScalars() {}

    static void defineIn(FunctionTable table) {
        table.define("complex to_complex()", call -> ComplexValues.of(Complex.ZERO));
        table.define("complex to_complex(real)", call -> call.value(0).promotedTo(Type.COMPLEX));
        table.define(
                "to_complex",
                Signatures.of("any, any", ComplexScalars::paired),
                call -> ComplexValues.combine(call.value(0), call.value(1), (a, b) -> new Complex(a.re(), b.re())));
        table.define("complex polar(real, real)", call -> ComplexValues.of(Complex.polar(call.real(0), call.real(1))));
        Signature toReal = Signatures.of(
                "T",
                types -> types.get(0).isTuple() ? null : types.get(0).complex().realPart());
        table.define("get_real", toReal, call -> ComplexValues.re(call.value(0)));
        table.define("get_imag", toReal, call -> ComplexValues.im(call.value(0)));
        table.define(
                "abs",
                Signatures.of(
                        "T", types -> types.get(0).isComplex() ? types.get(0).realPart() : null),
                call -> Value.generate(
                        call.value(0).axes(),
                        i -> ComplexValues.at(call.value(0), i).abs()));
        table.define(
                "conj",
                Signatures.of(
                        "T",
                        types -> types.get(0).isTuple() ? null : types.get(0).complex()),
                call -> ComplexValues.conj(call.value(0)));
        table.define("real arg(complex)", call -> Value.of(argument(call, 0).arg()));
        table.define("real norm(complex)", call -> Value.of(argument(call, 0).norm()));
        table.define(
                "int operator==(complex, complex); int logical_eq(complex, complex)",
                call -> Value.of(argument(call, 0).equalTo(argument(call, 1))));
        table.define(
                "int operator!=(complex, complex); int logical_neq(complex, complex)",
                call -> Value.of(argument(call, 0).equalTo(argument(call, 1)).not()));
        define(table, "proj", Complex::proj);
        define(table, "exp", Complex::exp);
        define(table, "log", Complex::log);
        define(table, "sqrt", Complex::sqrt);
        define(table, "sin", Complex::sin);
        define(table, "cos", Complex::cos);
        define(table, "tan", Complex::tan);
        define(table, "asin", Complex::asin);
        define(table, "acos", Complex::acos);
        define(table, "atan", Complex::atan);
        define(table, "sinh", Complex::sinh);
        define(table, "cosh", Complex::cosh);
        define(table, "tanh", Complex::tanh);
        define(table, "asinh", Complex::asinh);
        define(table, "acosh", Complex::acosh);
        define(table, "atanh", Complex::atanh);
        define(table, "log10", z -> z.log().over(Real.of(PortableMath.log(10))));
    }

    private static void define(FunctionTable table, String name, UnaryOperator<Complex> formula) {
        table.define("complex " + name + "(complex)", call -> ComplexValues.of(formula.apply(argument(call, 0))));
    }

    private static Complex argument(Call call, int index) {
        return ComplexValues.at(call.value(index), 0);
    }

    private static @Nullable Type paired(List<Type> types) {
        Type real = types.get(0).complex();
        Type imaginary = types.get(1).complex();
        return real.rank() == 0 ? imaginary : imaginary.rank() == 0 || real.equals(imaginary) ? real : null;
    }
}
