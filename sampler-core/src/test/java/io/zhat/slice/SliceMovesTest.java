package io.zhat.slice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.evidence.KnownIntegral;
import io.zhat.importance.Component;
import io.zhat.importance.Mixture;
import io.zhat.importance.Reference;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SliceMovesTest {
    private static final int WALKERS = 8000;

    /**
     * From the prior normal(0, 1) to the target normal(0, 1/3), beta = 3/8 gives normal(0, 1/2). Exact draws of that must
     * keep their mean and variance, to four standard errors, under a geometry of two wrong components.
     */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 9})
    void movesLeaveTheTiltedDensityInvariant(int dimension) {
        KnownIntegral model = new KnownIntegral(dimension, (x, gradient) -> -4.5 * Simd.dot(x, x), 0, false, 1);
        Mixture geometry =
                Mixture.of(List.of(round(dimension, -0.4, 0.3), round(dimension, 0.3, 0.9)), new double[] {0.7, 0.3});
        SliceMoves moves = new SliceMoves(model, Reference.PRIOR);
        RandomStream random = RandomStream.of(1, "test", dimension);
        double sum = 0;
        double squares = 0;
        double products = 0;
        for (int i = 0; i < WALKERS; i++) {
            Walker walker = moves.newWalker();
            Arrays.setAll(walker.point, j -> random.nextNormal() / 2);
            walker.logTarget = model.newDensity().logDensity(walker.point);
            moves.adopt(walker);
            double[] start = walker.point.clone();
            moves.move(walker, Tilt.power(3.0 / 8), Reference.of(geometry).newFittedSampler(), 3, random);
            sum += Arrays.stream(walker.point).sum();
            squares += Simd.dot(walker.point, walker.point);
            products += Simd.dot(walker.point, start);
        }
        double count = WALKERS * dimension;
        assertThat(sum / count).isCloseTo(0, within(4 * 0.5 / Math.sqrt(count)));
        assertThat(squares / count).isCloseTo(0.25, within(4 * 0.25 * Math.sqrt(2 / count)));
        assertThat(products / squares).as("the correlation with the start").isLessThan(0.5);
    }

    private static Component round(int dimension, double mean, double sd) {
        return Component.diagonal(
                DoubleStream.generate(() -> mean).limit(dimension).toArray(),
                DoubleStream.generate(() -> sd).limit(dimension).toArray());
    }
}
