package io.zhat.stan.library.functional;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.solver.Integral;
import io.zhat.stan.solver.Tolerance;
import io.zhat.stan.value.Value;
import java.util.List;

/** Integrals over one variable. */
final class Integrals {
    private static final Tolerance STANDARD = new Tolerance(Math.sqrt(Math.ulp(1.0)), 0, 15);

    private Integrals() {}

    static void defineIn(FunctionTable table) {
        define(table, "integrate_1d_double_exponential", Integral.Rule.DOUBLE_EXPONENTIAL);
        define(table, "integrate_1d_gauss_kronrod", Integral.Rule.ADAPTIVE_GAUSS);
        String old = "real, real, array[] real, array[] real, array[] int";
        for (String setting : List.of("", ", real")) {
            table.define("integrate_1d", HigherOrder.of("real", old + setting, "real", old), call -> {
                Tolerance tolerance = setting.isEmpty()
                        ? STANDARD
                        : new Tolerance(call.real(5).value(), 0, STANDARD.maxSteps());
                return integrate(call, new Closure(call, 2, 5), tolerance, Integral.Rule.DOUBLE_EXPONENTIAL);
            });
        }
    }

    private static void define(FunctionTable table, String name, Integral.Rule rule) {
        table.define(
                name,
                HigherOrder.of("real", "real, real, ...", "real", "real, real"),
                call -> integrate(call, new Closure(call, 2, call.count()), STANDARD, rule));
        table.define(
                name + "_tol",
                HigherOrder.of("real", "real, real, real, real, int, ...", "real", "real, real"),
                call -> integrate(call, new Closure(call, 5, call.count()), Odes.tolerance(call, 2), rule));
    }

    private static Value integrate(Call call, Closure closure, Tolerance tolerance, Integral.Rule rule) {
        Operator f = closure.compile(2, 1, in -> List.of(in.item(0), in.item(1)));
        Operator integral = new Integral(f, closure.parameters().size(), closure.varied(), tolerance, rule);
        return MatrixValues.apply(integral, call.value(0), call.value(1), closure.parameters())
                .item(0);
    }
}
