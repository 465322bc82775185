package io.zhat.stan.library.functional;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.solver.Ode;
import io.zhat.stan.solver.Sensitivities;
import io.zhat.stan.solver.Tolerance;
import io.zhat.stan.value.Value;
import java.util.List;
import java.util.function.Function;

/** Ordinary differential and differential-algebraic equations. All names run one solver; they differ in their default tolerances. */
final class Odes {
    private static final Tolerance NOT_STIFF = new Tolerance(1e-6, 1e-6, 1_000_000);
    private static final Tolerance STIFF = new Tolerance(1e-10, 1e-10, 100_000_000);
    private static final int FIRST_SETTING = 3;

    private Odes() {}

    static void defineIn(FunctionTable table) {
        for (String method : List.of("rk45", "ckrk", "adams", "bdf")) {
            boolean stiff = method.equals("bdf");
            Tolerance standard = stiff || method.equals("adams") ? STIFF : NOT_STIFF;
            define(table, "ode_" + method, "", stiff, call -> standard);
            define(table, "ode_" + method + "_tol", "real, real, int, ", stiff, call -> tolerance(call, FIRST_SETTING));
            if (!method.equals("ckrk")) {
                defineOld(table, "integrate_ode_" + method, standard, stiff);
            }
        }
        defineOld(table, "integrate_ode", NOT_STIFF, false);
        defineAlgebraic(table, "dae", "", call -> STIFF);
        defineAlgebraic(table, "dae_tol", "real, real, int, ", call -> tolerance(call, FIRST_SETTING + 1));
        // Of its eleven settings, only those of the forward solution apply.
        define(
                table,
                "ode_adjoint_tol_ctl",
                "real, vector, real, vector, real, real, int, int, int, int, int, ",
                true,
                call -> new Tolerance(
                        call.real(3).value(),
                        Reductions.fold(call.value(4), 0, Real::min).value(),
                        call.integer(9)));
    }

    /** Reads a relative tolerance, an absolute one and a number of steps. */
    static Tolerance tolerance(Call call, int first) {
        return new Tolerance(call.real(first).value(), call.real(first + 1).value(), call.integer(first + 2));
    }

    private static void define(
            FunctionTable table, String name, String settings, boolean stiff, Function<Call, Tolerance> tolerance) {
        HigherOrder signature = HigherOrder.of(
                "array[] vector", "vector, real, array[] real, " + settings + "...", "vector", "real, vector");
        int first = signature.count();
        table.define(
                name,
                signature,
                call -> solve(call, new Closure(call, first, call.count()), tolerance.apply(call), stiff));
    }

    private static void defineOld(FunctionTable table, String name, Tolerance standard, boolean stiff) {
        String passed = "array[] real, array[] real, array[] int";
        for (String settings : List.of("", ", real, real, real")) {
            table.define(
                    name,
                    HigherOrder.of(
                            "array[,] real",
                            "array[] real, real, array[] real, " + passed + settings,
                            "array[] real",
                            "real, array[] real, " + passed),
                    call -> solve(
                            call, new Closure(call, 3, 6), settings.isEmpty() ? standard : tolerance(call, 6), stiff));
        }
    }

    private static void defineAlgebraic(
            FunctionTable table, String name, String settings, Function<Call, Tolerance> tolerance) {
        HigherOrder signature = HigherOrder.of(
                "array[] vector",
                "vector, vector, real, array[] real, " + settings + "...",
                "vector",
                "real, vector, vector");
        int first = signature.count();
        table.define(
                name,
                signature,
                call -> solveAlgebraic(call, new Closure(call, first, call.count()), tolerance.apply(call)));
    }

    private static Value solve(Call call, Closure closure, Tolerance tolerance, boolean stiff) {
        Value times = call.value(2);
        Sensitivities sensitivities = sensitivities(closure, call.value(0), call.value(1), times);
        int size = sensitivities.size();
        Operator ode = Ode.ordinary(
                closure.compiler(sensitivities, tolerance),
                closure.formula(size + 1, size, in -> List.of(Value.of(in.get(size)), in.view(0, size))),
                sensitivities,
                times.size(),
                tolerance,
                stiff);
        return MatrixValues.apply(ode, call.value(0), call.value(1), times, closure.parameters())
                .view(0, times.size(), size);
    }

    private static Value solveAlgebraic(Call call, Closure closure, Tolerance tolerance) {
        Value slope = call.value(1);
        Value times = call.value(3);
        Sensitivities sensitivities = sensitivities(closure, call.value(0), call.value(2), times);
        int size = sensitivities.size();
        MatrixChecks.sameSize("the size of the initial derivative", slope.size(), "that of the initial state", size);
        MatrixChecks.each("the initial derivative", slope, Checks::finite);
        Operator dae = Ode.algebraic(
                closure.compiler(sensitivities),
                closure.formula(
                        2 * size + 1,
                        size,
                        in -> List.of(Value.of(in.get(2 * size)), in.view(0, size), in.view(size, size))),
                sensitivities,
                times.size(),
                tolerance);
        return MatrixValues.apply(dae, call.value(0), call.value(2), times, slope, closure.parameters())
                .view(0, times.size(), size);
    }

    private static Sensitivities sensitivities(Closure closure, Value state, Value start, Value times) {
        MatrixChecks.notEmpty("the initial state", state);
        MatrixChecks.notEmpty("the array of times", times);
        return new Sensitivities(state.size(), closure.parameters().size(), closure.varied(state, start));
    }
}
