package io.zhat.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.linalg.Cholesky;
import io.zhat.linalg.Matrices;
import io.zhat.simd.Simd;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetricTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 11, 50})
    void movingAndWhiteningAreTransposesAndGiveTheVariances(int size) {
        double[] scales = random.doubles(size, 0.5, 2).toArray();
        double[] unit = new double[size];
        unit[0] = 0.6;
        unit[size - 1] = 0.8;
        double[][] rows = Stream.generate(() -> random.doubles(2L * size, -1, 1).toArray())
                .limit(size)
                .toArray(double[][]::new);
        List<Metric> metrics = List.of(
                Metric.diagonal(scales),
                new LowRankMetric(scales, unit, new double[] {5}),
                Metric.dense(Cholesky.of(Matrices.gram(rows)).orElseThrow()));
        for (Metric metric : metrics) {
            double[][] basis = Matrices.identity(size);
            double[][] columns = new double[size][size];
            for (int j = 0; j < size; j++) {
                metric.move(columns[j], 1, basis[j], columns[j]);
            }
            double[][] map = Matrices.transpose(columns);
            double[] row = new double[size];
            for (int i = 0; i < size; i++) {
                metric.whiten(basis[i], row);
                assertThat(row).containsExactly(map[i], within(1e-12));
                assertThat(metric.variances()[i]).isCloseTo(Simd.dot(row, row), within(1e-10));
            }
        }
    }
}
