package io.zhat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.BadInputException;
import io.zhat.task.Merge;
import io.zhat.task.Runner;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkRunnerTest {
    private static final Semaphore STARTED = new Semaphore(0);
    private static final Semaphore STOPPED = new Semaphore(0);
    private static SparkLaunch launch;
    private static JavaSparkContext context;

    @BeforeAll
    static void start() {
        launch = new SparkLaunch("test", Map.of("spark.master", "local[2]", "spark.driver.maxResultSize", "1m"), 0);
        context = launch.runner().context();
    }

    @AfterAll
    static void stop() {
        launch.close();
    }

    /** Brackets record the shape of the tree. Above 64 partitions, executors do a second stage of merging. */
    @ParameterizedTest
    @CsvSource({"1, 3", "7, 1", "7, 3", "100, 7", "131, 0", "133, 70"})
    void aReductionHasOneTreeOnAnyNumberOfPartitions(int count, int partitions) {
        Merge<String> bracket = (lower, upper) -> "(" + lower + " " + upper + ")";
        List<String> leaves =
                IntStream.range(0, count).mapToObj(Integer::toString).toList();
        SparkRunner jobs = new SparkRunner(context, partitions);
        assertThat(jobs.run("leaves", count, index -> Integer.toString(index))).isEqualTo(leaves);
        assertThat(jobs.reduce("tree", count, index -> Integer.toString(index), bracket))
                .isEqualTo(bracket.tree(leaves));
    }

    @Test
    void resultsBeyondTheDriversLimitArriveAllTheSame() {
        SparkRunner jobs = new SparkRunner(context, 9);
        Runner.Piece<double[]> wide = index -> new SplittableRandom(index)
                .doubles(index % 2 == 0 ? 150_000 : 9)
                .toArray();
        assertThat(Arrays.deepEquals(
                        jobs.run("wide", 5, wide).toArray(),
                        IntStream.range(0, 5).mapToObj(wide::run).toArray()))
                .isTrue();
        Merge<double[]> uneven = (lower, upper) -> IntStream.range(0, lower.length)
                .mapToDouble(i -> lower[i] / 3 + upper[i % upper.length])
                .toArray();
        assertThat(Arrays.equals(jobs.reduce("wide sum", 9, wide, uneven), uneven.tree(wide::run, 0, 9)))
                .isTrue();
    }

    @Test
    void aSessionWithoutAContextIsRefusedWithTheWayRound() {
        assertThatThrownBy(() -> SparkRunner.ofSession(
                        () -> {
                            throw new UnsupportedOperationException("UNSUPPORTED_CONNECT_FEATURE");
                        },
                        0))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("Spark Connect", "spark.api.mode=classic");
    }

    @Test
    void jobsAreNamedAndTheCallersOwnNameComesBack() {
        context.setJobDescription("the caller's");
        assertThat(new SparkRunner(context, 0)
                        .run("pilot chains", 1, index -> TaskContext.get().getLocalProperty("spark.job.description")))
                .containsExactly("pilot chains");
        assertThat(context.getLocalProperty("spark.job.description")).isEqualTo("the caller's");
    }

    @Test
    void theFailureOfTheLowestIndexIsTheOneReported() {
        assertThatThrownBy(() -> new SparkRunner(context, 0).run("failing", 6, index -> {
                    if (index >= 2) {
                        throw new BadInputException("piece " + index);
                    }
                    return index;
                }))
                .isInstanceOf(BadInputException.class)
                .hasMessage("piece 2");
    }

    @Test
    void interruptingTheCallerStopsItsTasks() throws InterruptedException {
        Thread caller = Thread.currentThread();
        Thread interrupter = new Thread(() -> {
            STARTED.acquireUninterruptibly();
            caller.interrupt();
        });
        interrupter.start();
        assertThatThrownBy(() -> new SparkRunner(context, 0).run("endless", 1, index -> {
                    try {
                        STARTED.release();
                        Thread.sleep(120_000);
                    } catch (InterruptedException e) {
                        STOPPED.release();
                    }
                    return index;
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(STOPPED.tryAcquire(60, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void aLocalContextListensOnLoopbackAndServesNoPages() {
        assertThat(context.getConf().get("spark.driver.bindAddress")).isEqualTo("127.0.0.1");
        assertThat(context.sc().uiWebUrl().isDefined()).isFalse();
    }
}
