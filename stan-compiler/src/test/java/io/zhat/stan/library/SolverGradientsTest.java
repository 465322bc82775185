package io.zhat.stan.library;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Where the value of a solution is easy and its derivative is not. Each answer is a closed form. */
class SolverGradientsTest {
    /** The parameters of the probe are (0.1, -0.2), so this is 0 there, and has a gradient. */
    private static final String ZERO = "(p[1] - 0.1 + 2 * (p[2] + 0.2))";

    private static final String FUNCTIONS = """
            vector turnover(real t, vector y, real k, real u) { return u - k * y; }
            vector turnovers(real t, vector y, vector k, vector u) { return u - k .* y; }
            vector driven(real t, vector y, real a) { return [a * cos(40 * t)]'; }
            vector all_driven(real t, vector y, vector a) { return [sum(a) * cos(40 * t)]'; }
            vector spring(real t, vector y, real k) { return [y[2], -k * y[1]]'; }
            vector massive(real t, vector y, matrix m) { return -(m \\ y); }
            vector fed(real t, vector y, real k) { return [k, sqrt(y[1])]'; }
            vector tied(real t, vector y, vector slope, real k, real c) {
              return [slope[1] + k * y[2], y[2] ^ 3 - (c * y[1]) ^ 3]';
            }
            vector implicit(real t, vector y, vector slope, vector k) { return exp(slope + k .* y) - 1; }
            vector faint(vector y, real goal) { return 1e-9 * atan(y - goal); }
            vector uneven(vector y, real goal) { return [y[1] ^ 2 - 2e8, y[2] ^ 2 - 1e-24 * goal]'; }
            real ripple(real x, real xc, real a) { return 1 + a * cos(90 * x); }
            real kinked(real x, real xc, real m) { return abs(x - m); }
            real far(real x, real xc, real a) { return exp(-x) + a / (1 + x) ^ 1.5; }
            """;

    private static Stream<DynamicTest> identities(double tolerance, String lines, int size) {
        return Probe.table(lines.replace("ZERO", ZERO), (left, right) -> {
            Probe answer = Probe.compiled(FUNCTIONS, right, size);
            Probe.compiled(FUNCTIONS, left, size).assertEquals(answer, tolerance);
        });
    }

    @TestFactory
    Stream<DynamicTest> statesAtRestOrSmall() {
        return identities(3e-6, """
                ode_rk45(turnover, [3 / s]', 0, {24.0, 168.0}, s, 3.0)[2] === [3 / s]'
                ode_rk45(turnover, [2]', 0, {24.0, 168.0}, 1.5, 3 + ZERO)[2] === [2 + ZERO / 1.5]'
                ode_bdf(turnover, [2]', 0, {1e-6, 1e4}, 1e6, 2e6 + 1e6 * ZERO)[:, 1] === {2 + ZERO * (1 - exp(-1)), 2 + ZERO}
                ode_rk45(driven, [1e3]', 0, {3.0}, ZERO)[1] - 1e3 === [ZERO * sin(120) / 40]'
                ode_ckrk(spring, [ZERO, 0]', 0, {10.0}, 4.0)[1] === ZERO * [cos(20), -2 * sin(20)]'
                ode_adams(spring, [ZERO, 0]', 0, {10.0}, 4.0)[1] === ZERO * [cos(20), -2 * sin(20)]'
                log(ode_rk45(turnover, [1e-9 * s]', 0, {30.0}, -0.3 * s, 0.0)[1]) === [log(1e-9 * s) + 9 * s]'
                ode_rk45(massive, ZERO * v, 0, {4.0}, S)[1] === ZERO * matrix_exp(-4 * inverse(S)) * v
                ode_rk45(massive, v, 0, {4.0}, S)[1] === matrix_exp(-4 * inverse(S)) * v
                ode_bdf(fed, [0, 0]', 0, {4.0}, s)[1] === [4 * s, 16 * sqrt(s) / 3]'
                """, 2);
    }

    /** With this many inputs the steps follow mixtures of the sensitivities, and the gradient is their adjoint. */
    @TestFactory
    Stream<DynamicTest> manyParameters() {
        return identities(3e-6, """
                ode_rk45(turnovers, v ./ w, 0, {24.0, 168.0}, w, v)[2] === v ./ w
                ode_bdf(turnovers, v, s, {s + 1e-6, 3 * s}, 1e6 * w, 0 * v)[1] === v .* exp(-w)
                ode_rk45(turnovers, v ./ w, 0, {50.0}, 1e5 * w, 1e5 * v)[1] === v ./ w
                ode_rk45(turnovers, v, s, {3 * s}, w, 0 * v)[1] === v .* exp(-2 * s * w)
                ode_rk45(all_driven, [5]', 0, {3.0}, ZERO * append_row(w, w))[1] === [5 + ZERO * sum(w) * sin(120) / 20]'
                log(ode_rk45(turnovers, 1e-9 * w, 0, {30.0}, -0.1 * w, 0 * v)[1]) === log(1e-9 * w) + 3 * w
                dae(implicit, v / 4, -w .* v / 4, 0, {1.0}, w)[1] === v .* exp(-w) / 4
                """, 7);
    }

    @TestFactory
    Stream<DynamicTest> differentialAlgebraicEquations() {
        return identities(1e-7, """
                dae(tied, [1, s]', [-2 * s, -2 * s ^ 2]', 0, {0.5, 1}, 2.0, s)[2] === exp(-2 * s) * [1, s]'
                dae(tied, [s, 3 * s]', [-3 * s ^ 2, 0]', 2000, {2001.0}, s, 3.0)[1] === s * exp(-3 * s) * [1, 3]'
                dae_tol(implicit, v, -w .* v, 0, {1.0}, 1e-9, 1e-9, 1000, w)[1] === v .* exp(-w)
                dae(implicit, ZERO * v, 0 * v, 0, {3.0}, w)[1] === ZERO * v .* exp(-3 * w)
                """, 2);
    }

    /** The constraint of the Robertson problem is a sum that the differential form conserves. */
    @Test
    void aStiffAlgebraicSystemMatchesItsDifferentialForm() {
        String functions = """
                vector rates(real t, vector y, real k) {
                  real back = 1e4 * y[2] * y[3] - 0.04 * k * y[1];
                  return [back, -back - 3e7 * y[2] ^ 2, 3e7 * y[2] ^ 2]';
                }
                vector misses(real t, vector y, vector slope, real k) {
                  return append_row((slope - rates(t, y, k))[1:2], sum(y) - 1);
                }
                """;
        Probe.compiled(functions, "dae(misses, [1, 0, 0]', 0.04 * s * [-1, 1, 0]', 0, {0.4, 4e4}, s)", 1)
                .assertEquals(Probe.compiled(functions, "ode_bdf(rates, [1, 0, 0]', 0, {0.4, 4e4}, s)", 1), 1e-7);
    }

    @TestFactory
    Stream<DynamicTest> rootsOfSmallFunctionsAndSmallRoots() {
        return identities(1e-9, """
                solve_newton(faint, [9]', s) === [s]'
                1e12 * solve_newton(uneven, [1e4, 1]', s)[2] === sqrt(s)
                """, 1);
    }

    /** The manual promises a relative error of 0.001, and the probe allows a gradient ten times its tolerance. */
    @TestFactory
    Stream<DynamicTest> anIntegrandWithAKink() {
        return identities(1e-4, """
                integrate_1d_double_exponential_tol(kinked, 0, 3, 1e-6, 0, 15, s) === (s ^ 2 + (3 - s) ^ 2) / 2
                integrate_1d_gauss_kronrod(kinked, 0, 3, s) === (s ^ 2 + (3 - s) ^ 2) / 2
                """, 1);
    }

    @TestFactory
    Stream<DynamicTest> integralsWhoseDerivativesNeedMorePoints() {
        return identities(1e-9, """
                integrate_1d_double_exponential(ripple, 0, 3, ZERO) === 3 + ZERO * sin(270) / 90
                integrate_1d_gauss_kronrod(ripple, 0, 3, ZERO) === 3 + ZERO * sin(270) / 90
                integrate_1d_double_exponential(far, 0, positive_infinity(), ZERO) === 1 + 2 * ZERO
                """, 1);
    }
}
