package io.zhat.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowBlockTest {
    private static final double[] AWKWARD = {0.0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, 0.1};

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 8, 2049, RowBlock.ROWS})
    void everyBitComesBack(int size) {
        Random random = new Random(size);
        double[][] columns = {
            random.ints(size, 0, AWKWARD.length).mapToDouble(i -> AWKWARD[i]).toArray(),
            random.ints(size, 0, 256).asDoubleStream().toArray(),
            random.ints(size, 0, 257).mapToDouble(i -> i / 10.0).toArray(),
            random.doubles(size).map(x -> (float) x).toArray(),
            random.doubles(size).toArray()
        };
        RowBlock block = new RowBlock(0, size, columns);
        for (int column = 0; column < columns.length; column++) {
            double[] read = new double[size];
            block.read(column, 0, size / 2, read, 0);
            block.read(column, size / 2, size - size / 2, read, size / 2);
            assertThat(Arrays.equals(read, columns[column]))
                    .as("column %d", column)
                    .isTrue();
        }
    }
}
