package io.zhat.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.mcmc.Targets;
import io.zhat.model.Model;
import org.junit.jupiter.api.Test;

class LbfgsTest {
    @Test
    void findsTheTopOfRosenbrocksRidge() {
        Lbfgs path = new Lbfgs(
                Targets.of(2, (x, gradient) -> {
                            double gap = x[1] - x[0] * x[0];
                            gradient[0] = 400 * gap * x[0] + 2 * (1 - x[0]);
                            gradient[1] = -200 * gap;
                            return -100 * gap * gap - (1 - x[0]) * (1 - x[0]);
                        })
                        .newDensity(),
                new double[] {-1.2, 1});
        assertThat(path.maximise(100, 1e-16)).isTrue();
        assertThat(path.point()).containsExactly(new double[] {1, 1}, within(1e-6));
    }

    @Test
    void backsAwayFromWhereTheDensityIsUndefined() {
        Lbfgs path = new Lbfgs(
                Targets.of(1, (x, gradient) -> {
                            gradient[0] = 1 / x[0] - 1000;
                            return Math.log(x[0]) - 1000 * x[0];
                        })
                        .newDensity(),
                new double[] {0.5});
        assertThat(path.maximise(100, 1e-14)).isTrue();
        assertThat(path.point()[0]).isCloseTo(0.001, within(1e-8));
    }

    @Test
    void saysSoWhenThereIsNoTop() {
        Model slope = Targets.of(1, (x, gradient) -> {
            gradient[0] = 1;
            return x[0];
        });
        assertThat(new Lbfgs(slope.newDensity(), new double[1]).maximise(20, 1e-8))
                .isFalse();
    }
}
