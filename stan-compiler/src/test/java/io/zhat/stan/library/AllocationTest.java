package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.zhat.model.Density;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

class AllocationTest {
    private static final int GRADIENTS = 50;
    private static final int MAX_ROUNDS = 2_000;

    /** Vector loops allocate until the JIT has compiled them, so the test waits for one round without allocation. */
    @Test
    void operatorsAllocateNothingOnceTheirStorageHasGrown() {
        Density density = Probe.model("""
                functions {
                  vector decay(real t, vector y, real rate) { return rate * (cos(t) - y); }
                  vector cube(vector y, real goal) { return y .* y .* y - goal; }
                  real bell(real x, real xc, real scale) { return exp(-scale * x * x); }
                }
                parameters { real<lower=0> s; }
                model {
                  matrix[2, 2] A = [[s, 0.1], [0.1, 2]];
                  matrix[12, 12] K = gp_exp_quad_cov(linspaced_array(12, 1, 12), 1, s);
                  target += sum(cholesky_decompose(K)) + sum(inverse(A)) + log_determinant(A) + sum(qr_thin_Q(A));
                  target += sum(K * K) + sum(matrix_exp(A)) + sum(eigenvalues_sym(A)) + sum(solve_newton(cube, [2]', s));
                  target += sum(ode_bdf_tol(decay, [1]', 0, {1.0}, 1e-6, 1e-6, 1000, 1e6 * s)[1]);
                  target += integrate_1d_double_exponential(bell, 0, 1, s) + integrate_1d_gauss_kronrod(bell, 0, 1, s);
                }
                """).newDensity();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] point = {0.1};
        double[] gradient = new double[1];
        assertThat(density.logDensity(point, gradient)).isFinite();
        long allocated = Long.MAX_VALUE;
        for (int round = 0; round < MAX_ROUNDS && allocated > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < GRADIENTS; i++) {
                density.logDensity(point, gradient);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isZero();
    }
}
