package io.zhat.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.api.Zhat;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreadRunnerTest {
    /** Brackets record the shape of the tree. */
    @ParameterizedTest
    @CsvSource({"1, 3", "7, 1", "33, 2", "100, 2", "1025, 3"})
    void aReductionHasOneTreeOnAnyNumberOfThreads(int count, int threads) {
        Merge<String> bracket = (lower, upper) -> "(" + lower + " " + upper + ")";
        List<String> level =
                IntStream.range(0, count).mapToObj(Integer::toString).toList();
        while (level.size() > 1) {
            List<String> below = level;
            level = IntStream.range(0, (below.size() + 1) / 2)
                    .mapToObj(i -> 2 * i + 1 < below.size()
                            ? bracket.merge(below.get(2 * i), below.get(2 * i + 1))
                            : below.get(2 * i))
                    .toList();
        }
        assertThat(new ThreadRunner(threads).reduce("tree", count, Integer::toString, bracket))
                .isEqualTo(level.get(0));
    }

    @Test
    void aFailureStopsTheOtherPiecesAtTheirNextEvaluation() {
        CountDownLatch begun = new CountDownLatch(1);
        CountDownLatch stopped = new CountDownLatch(1);
        assertThatThrownBy(() -> new ThreadRunner(2).run("failing", 2, index -> {
                    while (index == 0) {
                        if (begun.getCount() == 0) {
                            throw new BadInputException("piece 0");
                        }
                    }
                    Density density = new CountingDensity(point -> 0);
                    try {
                        for (long i = 0; i < 1e11; i++) {
                            begun.countDown();
                            density.logDensity(new double[0]);
                        }
                    } catch (CancellationException e) {
                        stopped.countDown();
                    }
                    return index;
                }))
                .hasMessage("piece 0");
        assertThat(stopped.getCount()).isZero();
    }

    @Test
    void aProgramGetsBackTheExceptionOfItsOwnModel() {
        RuntimeException own = new IllegalStateException("the sensor table is empty");
        Model model = Model.builder()
                .parameter("x")
                .logDensity(p -> {
                    if (p.get("x") > 2.5) {
                        throw own;
                    }
                    return -p.get("x") * p.get("x") / 2;
                })
                .build();
        assertThatThrownBy(() -> Zhat.onThreads(2).withSeed(1).sample(model)).isSameAs(own);
    }
}
