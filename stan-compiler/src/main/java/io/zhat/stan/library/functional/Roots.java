package io.zhat.stan.library.functional;

import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.solver.Root;
import io.zhat.stan.solver.Tolerance;
import io.zhat.stan.value.Value;
import java.util.List;

/** Systems of equations. All names run one solver. */
final class Roots {
    private static final Tolerance STANDARD = new Tolerance(1e-10, 1e-6, 1_000);

    private Roots() {}

    static void defineIn(FunctionTable table) {
        for (String name : List.of("solve_newton", "solve_powell")) {
            table.define(
                    name,
                    HigherOrder.of("vector", "vector, ...", "vector", "vector"),
                    call -> solve(call, new Closure(call, 1, call.count()), STANDARD));
            table.define(
                    name + "_tol",
                    HigherOrder.of("vector", "vector, real, real, int, ...", "vector", "vector"),
                    call -> solve(call, new Closure(call, 4, call.count()), tolerance(call, 1)));
        }
        String old = "vector, vector, array[] real, array[] int";
        for (String name : List.of("algebra_solver", "algebra_solver_newton")) {
            table.define(
                    name,
                    HigherOrder.of("vector", old, "vector", old),
                    call -> solve(call, new Closure(call, 1, 4), STANDARD));
            table.define(
                    name,
                    HigherOrder.of("vector", old + ", real, real, real", "vector", old),
                    call -> solve(call, new Closure(call, 1, 4), tolerance(call, 4)));
        }
    }

    /** Near a root a step is cheap and doubles the digits, so a loose setting for the last one is not worth using. */
    private static Tolerance tolerance(Call call, int first) {
        Checks.nonNegative("the tolerance for a step", call.real(first));
        return new Tolerance(STANDARD.relative(), call.real(first + 1).value(), call.integer(first + 2));
    }

    private static Value solve(Call call, Closure closure, Tolerance tolerance) {
        Value guess = call.value(0);
        MatrixChecks.each("the guess", guess, Checks::finite);
        Operator f = closure.compile(guess.size(), guess.size(), List::of);
        return MatrixValues.apply(new Root(f, closure.parameters().size(), tolerance), guess, closure.parameters());
    }
}
