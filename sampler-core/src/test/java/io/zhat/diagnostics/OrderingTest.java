package io.zhat.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OrderingTest {
    @Test
    void agreesWithAStableComparisonSortOnEveryKindOfValue() {
        RandomStream random = RandomStream.of(1, "test", 0);
        double[] special = {
            0.0, -0.0, Double.MIN_VALUE, -Double.MAX_VALUE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
        };
        List<DoubleSupplier> kinds = List.of(
                random::nextNormal,
                () -> random.nextInt(5),
                () -> 1e6 + Math.ulp(1e6) * random.nextInt(1000),
                () -> Math.exp(200 * random.nextNormal()),
                () -> special[random.nextInt(special.length)]);
        Ordering ordering = new Ordering();
        for (int trial = 0; trial < 200; trial++) {
            DoubleSupplier first = kinds.get(random.nextInt(kinds.size()));
            DoubleSupplier second = kinds.get(random.nextInt(kinds.size()));
            double[] values = new double[random.nextInt(700)];
            Arrays.setAll(values, i -> (random.nextBoolean() ? first : second).getAsDouble());
            int[] expected = IntStream.range(0, values.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> values[i] + 0.0))
                    .mapToInt(i -> i)
                    .toArray();
            assertThat(ordering.of(values)).isEqualTo(expected);
        }
    }
}
