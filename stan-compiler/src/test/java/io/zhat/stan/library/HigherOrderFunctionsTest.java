package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class HigherOrderFunctionsTest {
    private static final String FUNCTIONS = """
            vector linear(real t, vector y, matrix a) { return a * y; }
            vector forced(real t, vector y, real rate) { return [rate * (cos(t) - y[1]) - sin(t), y[1]]'; }
            vector explosive(real t, vector y) { return y .* y; }
            vector coupled(real t, vector y, real rate, real k) {
              return [rate * (y[2] ^ 2 - y[1]) - 2 * k * y[1], k * (y[1] - y[2] - y[2] ^ 2)]';
            }
            array[] real growth(real t, array[] real y, array[] real theta, array[] real x_r, array[] int x_i) {
              return {theta[1] * y[1] * (x_r[1] * x_i[1] - y[1])};
            }
            vector cubes(vector y, vector goal) { return cumulative_sum(y .* y .* y - goal); }
            vector flat(vector y, vector theta, array[] real x_r, array[] int x_i) { return atan(y - theta); }
            vector rootless(vector y, real c) { return y .* y + c; }
            real bell(real x, real xc, real scale) { return exp(-0.5 * ((x - 1) / scale) ^ 2); }
            real spike(real x, real xc, array[] real theta, array[] real x_r, array[] int x_i) {
              return x ^ (theta[1] - 1) * (x > 0.5 ? xc : 1 - x) ^ (x_r[1] - 1);
            }
            real tail_of(real x, real xc, real shape) { return x ^ (shape - 1) * exp(-x); }
            real pole(real x, real xc, real c) { return c / x; }
            real part(array[] real slice, int start, int end, vector v) { return to_row_vector(slice) * v[start:end]; }
            vector job(vector shared, vector own, array[] real x_r, array[] int x_i) {
              return head(shared .* own * x_r[1], x_i[1]);
            }
            """;

    @TestFactory
    Stream<DynamicTest> differentialEquationsMatchClosedForms() {
        return Probe.identities(FUNCTIONS, 2e-6, """
                ode_rk45(linear, v, 0, {0.5, 1}, -A) === {matrix_exp(-0.5 * A) * v, matrix_exp(-A) * v}
                ode_ckrk_tol(linear, v, s, {2 * s, 3}, 1e-9, 1e-9, 1000, -A) === {matrix_exp(-s * A) * v, matrix_exp((s - 3) * A) * v}
                ode_adams(forced, [1, s]', 0, {4 * s}, s)[1] === [cos(4 * s), s + sin(4 * s)]'
                integrate_ode_rk45(growth, {0.5}, 0, {1.0}, {s}, {1.5}, {2})[1] === {3 / (1 + 5 * exp(-3 * s))}
                integrate_ode_bdf(growth, {0.5}, 0, {1.0}, {s}, {1.5}, {2}, 1e-9, 1e-9, 1e3)[1] === {3 / (1 + 5 * exp(-3 * s))}
                """, 3);
    }

    /** Explicit steps alone would need a million steps, far more than are allowed here. */
    @TestFactory
    Stream<DynamicTest> stiffEquationsMatchClosedForms() {
        return Probe.identities(FUNCTIONS, 1e-7, """
                ode_bdf_tol(forced, [s, 0]', 0, {3.0}, 1e-10, 1e-10, 2000, 1e6)[1] === [cos(3), sin(3) + (s - 1) / 1e6]'
                ode_bdf_tol(coupled, [s ^ 2, s]', 0, {1, 2}, 1e-10, 1e-10, 2000, 1e7, s)[:, 2] === {s * exp(-s), s * exp(-2 * s)}
                ode_rk45_tol(coupled, [1, 1]', 0, {2.0}, 1e-9, 1e-9, 2000, 1e7, s)[1] === exp([-4, -2]' * s)
                """, 3);
    }

    @TestFactory
    Stream<DynamicTest> rootsIntegralsAndMapsMatchClosedForms() {
        return Probe.identities(FUNCTIONS, 1e-8, """
                solve_newton(cubes, [5, 1, 0.1]', w) === cbrt(w)
                solve_powell_tol(cubes, [5, 1, 2]', 1e-10, 1e-8, 100, w) === cbrt(w)
                algebra_solver(flat, [9, -20, 3]', v, {0.0}, {0}) === v
                integrate_1d(spike, 0, 1, {s / 4}, {0.3}, {0}) === beta(s / 4, 0.3)
                integrate_1d_double_exponential(bell, negative_infinity(), positive_infinity(), s) === s * sqrt(2 * pi())
                integrate_1d_double_exponential(bell, -s, 2 * s, 1.0) === sqrt(2 * pi()) * (Phi(2 * s - 1) - Phi(-s - 1))
                integrate_1d_double_exponential(tail_of, 0, positive_infinity(), 3 * s) === tgamma(3 * s)
                integrate_1d_gauss_kronrod(bell, negative_infinity(), s, s) === s * sqrt(2 * pi()) * Phi(1 - 1 / s)
                integrate_1d_gauss_kronrod_tol(bell, -9, 9, 1e-10, 0, 15, s / 9) === s / 9 * sqrt(2 * pi())
                reduce_sum(part, to_array_1d(w), 1, v) === w' * v
                map_rect(job, v, {v, w}, {{2.0}, {3.0}}, {{1}, {2}}) === append_row(2 * v[1] ^ 2, 3 * v[1:2] .* w[1:2])
                """, 3);
    }

    @TestFactory
    Stream<DynamicTest> failuresAreNamed() {
        return Probe.table(
                """
                ode_rk45(explosive, [s]', 0, {2.0}) === singular or not finite near the time 0.74
                ode_rk45(explosive, [s]', 0, {0.2, 0.1}) === the time 0.1 must not be less than the one before it, 0.2
                ode_rk45_tol(forced, [s, 0]', 0, {90.0}, 1e-9, 1e-9, 5, s) === did not reach the time 90
                ode_rk45(linear, v, 0, {1.0}, A[1:2]) === the size of the function's result (2)
                solve_newton(rootless, [1]', s) === found no root
                integrate_1d_gauss_kronrod(pole, 0, 1, s) === exceeds the tolerance
                integrate_1d_double_exponential(pole, 0, 1, s) === exceeds the tolerance
                integrate_1d_double_exponential(bell, s, 0, s) === must be less than the upper limit
                """,
                (expression, message) ->
                        assertThat(Probe.complaint(FUNCTIONS, expression)).contains(message));
    }
}
