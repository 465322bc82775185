package io.zhat.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class TransportMapTest {
    private final RandomStream random = RandomStream.of(1, "transport", 0);

    @Test
    void theInverseTheJacobianAndTheGradientAgreeWithDifferences() {
        TransportMap map = Maps.ofFour();
        for (int trial = 0; trial < 20; trial++) {
            double[] y = normals(4);
            double[] x = new double[4];
            double[][] jacobian = IntStream.range(0, 4)
                    .mapToObj(i -> differences(y, at -> {
                        map.toModel(at, x);
                        return x[i];
                    }))
                    .toArray(double[][]::new);
            double[] expected = differences(y, at -> map.toModel(at, x) - 0.5 * Simd.dot(x, x));
            double logJacobian = map.toModel(y, x);
            double determinant = new LUDecomposition(MatrixUtils.createRealMatrix(jacobian)).getDeterminant();
            assertThat(logJacobian).isCloseTo(Math.log(determinant), within(1e-6));

            double[] gradient = new double[4];
            double[] modelGradient = Arrays.stream(x).map(value -> -value).toArray();
            map.pullBack(y, modelGradient, gradient);
            assertThat(gradient).containsExactly(expected, within(1e-5));

            double[] back = new double[4];
            map.toModel(new double[4], new double[4]);
            assertThat(map.fromModel(x, back)).isCloseTo(logJacobian, within(1e-12));
            assertThat(back).containsExactly(y, within(1e-10));
            map.pullBack(back, modelGradient, gradient);
            assertThat(gradient).containsExactly(expected, within(1e-5));
        }
    }

    /** The draws have log scales within about 2 of zero, and the map is tried at -8. */
    @Test
    void drawsFromTheMouthOfAFunnelGiveTheShapeOfItsNeck() {
        int dimension = 12;
        RecentDraws recent = new RecentDraws(dimension, MetricKind.AUTO);
        for (int n = 0; n < 80; n++) {
            double[] x = normals(dimension);
            double[] gradient = {-x[0], -x[1]};
            gradient = Arrays.copyOf(gradient, dimension);
            for (int i = 2; i < dimension; i++) {
                double z = x[i];
                x[i] = x[1] + Math.exp(x[0]) * z;
                gradient[i] = -z * Math.exp(-x[0]);
                gradient[1] -= gradient[i];
                gradient[0] += z * z - 1;
            }
            recent.add(x, gradient, 0);
        }
        TransportFit.Scored fit = TransportFit.of(recent, 1e8).orElseThrow();
        assertThat(fit.gain()).isGreaterThan(5);

        double[] z = normals(dimension);
        double[] neck = Arrays.stream(z).map(own -> 0.7 + Math.exp(-8) * own).toArray();
        neck[0] = -8;
        neck[1] = 0.7;
        double[] y = new double[dimension];
        fit.map().fromModel(neck, y);
        assertThat(Arrays.copyOfRange(y, 2, dimension))
                .containsExactly(Arrays.copyOfRange(z, 2, dimension), within(1e-6));
    }

    @Test
    void heavyTailsAloneGetNoMap() {
        int dimension = 40;
        RecentDraws recent = new RecentDraws(dimension, MetricKind.AUTO);
        for (int n = 0; n < 200; n++) {
            double[] x = Arrays.stream(normals(dimension))
                    .map(z -> z / random.nextNormal())
                    .toArray();
            recent.add(
                    x, Arrays.stream(x).map(own -> -2 * own / (1 + own * own)).toArray(), 0);
        }
        Geometry start = Geometry.linear(Metric.identity(dimension), Double.NaN);
        Geometry fitted = start.refitted(recent, MetricKind.AUTO, 1e6, 1e8);
        assertThat(fitted.map().isIdentity()).isTrue();
        assertThat(fitted.isNearlyNormal()).isFalse();
    }

    private double[] normals(int count) {
        return DoubleStream.generate(random::nextNormal).limit(count).toArray();
    }

    private static double[] differences(double[] point, ToDoubleFunction<double[]> function) {
        double step = 1e-6;
        return IntStream.range(0, point.length)
                .mapToDouble(i -> {
                    double[] moved = point.clone();
                    moved[i] += step;
                    double above = function.applyAsDouble(moved);
                    moved[i] -= 2 * step;
                    return (above - function.applyAsDouble(moved)) / (2 * step);
                })
                .toArray();
    }
}
