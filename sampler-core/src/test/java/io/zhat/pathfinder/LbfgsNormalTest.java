package io.zhat.pathfinder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.linalg.Matrices;
import io.zhat.model.Density;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import java.util.Arrays;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LbfgsNormalTest {
    private static final int DIMENSION = 12;

    /** A random walk with unequal steps, whose coordinates are strongly correlated. */
    private static final Density WALK = new Density() {
        @Override
        public double logDensity(double[] x) {
            return logDensity(x, new double[x.length]);
        }

        @Override
        public double logDensity(double[] x, double[] gradient) {
            double sum = 0;
            for (int i = 0; i < x.length; i++) {
                double step = x[i] - (i == 0 ? 0 : x[i - 1]);
                sum -= 0.5 * (i + 1) * step * step;
                gradient[i] = -(i + 1) * step;
                if (i > 0) {
                    gradient[i - 1] += (i + 1) * step;
                }
            }
            return sum;
        }
    };

    /** After 3 steps the basis spans half the space, and after 10 there are more vectors than dimensions. */
    @ParameterizedTest
    @ValueSource(ints = {0, 3, 10})
    void itIsTheNormalWithTheDenseCovarianceOfThePath(int steps) {
        RandomStream random = RandomStream.of(1, "test", steps);
        Lbfgs path = new Lbfgs(WALK, random.doubles(DIMENSION, -2, 2).toArray());
        path.maximise(steps, 0);
        double[][] covariance = Matrices.identity(DIMENSION);
        Arrays.stream(covariance).forEach(path::multiplyByCovariance);
        RealMatrix dense = new Array2DRowRealMatrix(covariance);
        double[] mean = dense.operate(path.gradient());
        Arrays.setAll(mean, i -> mean[i] + path.point()[i]);
        MultivariateNormalDistribution exact = new MultivariateNormalDistribution(
                mean, dense.add(dense.transpose()).scalarMultiply(0.5).getData());

        LbfgsNormal normal = LbfgsNormal.at(path).orElseThrow();
        double[] point = new double[DIMENSION];
        for (int draw = 0; draw < 20; draw++) {
            // The first is the density of the normal numbers behind the draw, so it checks the map from those.
            assertThat(normal.draw(random, point)).isCloseTo(Math.log(exact.density(point)), within(1e-7));
            assertThat(normal.logDensity(point)).isCloseTo(Math.log(exact.density(point)), within(1e-7));
        }
    }
}
