package io.zhat.derivative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.task.CountingDensity;
import org.junit.jupiter.api.Test;

class NumericGradientTest {
    @Test
    void eachAxisIsMovedAloneAndCounted() {
        CountingDensity density = new CountingDensity(x -> x[0] * x[1] * x[2] + Math.sin(x[1]));
        double[] point = {2, 0.5, -3};
        double[] gradient = new double[3];
        new NumericGradient(density).logDensity(point, gradient);
        assertThat(gradient).containsExactly(new double[] {-1.5, Math.cos(0.5) - 6, 1}, within(1e-9));
        assertThat(point).containsExactly(2, 0.5, -3);
        assertThat(density.work().densities()).isEqualTo(7);
    }
}
