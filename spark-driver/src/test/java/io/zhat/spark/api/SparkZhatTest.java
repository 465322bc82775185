package io.zhat.spark.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.api.Estimate;
import io.zhat.api.Fit;
import io.zhat.api.Output;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.model.BadInputException;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.stan.api.Stan;
import io.zhat.variate.Distribution;
import io.zhat.variate.Variate;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The session uses Kryo, the harder case; the examples run on one that does not. */
class SparkZhatTest {
    private static final Stan REGRESSION = Stan.source("""
            data { int N; int K; matrix[N, K] X; vector[N] y; }
            parameters { vector[K] beta; }
            model { beta ~ normal(0, 1); y ~ normal(X * beta, 1); }
            generated quantities { matrix[2, 3] Beta = [[1, 2, 3], [4, 5, beta[2]]]; real noise = normal_rng(0, 1); }
            """);

    private static SparkSession spark;
    private static Model model;

    @BeforeAll
    static void start() {
        spark = SparkSession.builder()
                .master("local[3]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .getOrCreate();
        Dataset<Row> table =
                spark.sql("SELECT * FROM VALUES (1, false, 2.0, 'a'), (0, true, -4.0, NULL) AS t(a, b, y, note)");
        model = SparkZhat.data(SparkZhat.data(REGRESSION, table), "X", table.select("a", "b"))
                .compile();
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    static Stream<Sampling> methods() {
        return Stream.of(
                Sampling.nuts(), Sampling.rejection(), Sampling.importance().resample(500));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void sparkGivesTheBitsThatThreadsGive(Sampling sampling) {
        Zhat onSpark = SparkZhat.on(spark).withSeed(1);
        Zhat onThreads = Zhat.onThreads(1).withSeed(1);
        Fit fit = onSpark.sample(model, sampling);
        Fit expected = onThreads.sample(model, sampling);
        assertThat(fit.summaries()).isEqualTo(expected.summaries());
        assertThat(onSpark.predict(model, fit).draws("noise"))
                .isEqualTo(onThreads.predict(model, expected).draws("noise"));
        Estimate mean = fit.mean("beta[2]");
        assertThat(mean.value()).isCloseTo(-2, within(4 * mean.standardError()));
    }

    @Test
    void everyOtherMethodCanBeSentToExecutorsAndLeavesTheSessionAsItWas() {
        Object settings = spark.conf().getAll();
        Function<Zhat, List<Object>> results = zhat -> List.of(
                zhat.evidence(model).logZ(),
                zhat.laplace(model).logZ(),
                zhat.predictFromPrior(model, 100).summaries(),
                zhat.sample(model, Sampling.importance(Distribution.normal(new double[2], new double[][] {{4, 1}, {1, 4}
                        })))
                        .summaries(),
                zhat.draw(Variate.logConcave(x -> -x * x, Bounds.NONE, 0), 100).summaries(),
                zhat.integrate(x -> x[0] * x[0], List.of(Bounds.between(0, 1)), 1000));
        assertThat(results.apply(SparkZhat.on(spark).withSeed(1)))
                .isEqualTo(results.apply(Zhat.onThreads(1).withSeed(1)));
        assertThat((Object) spark.conf().getAll()).isEqualTo(settings);
        assertThat(spark.sparkContext().isStopped()).isFalse();
        assertThat(spark.sparkContext().getLocalProperty("spark.job.description"))
                .isNull();
    }

    @Test
    void aRunFolderHoldsWhatTheExecutorsWould(@TempDir Path folder) {
        Zhat zhat = SparkZhat.on(spark, 2).withSeed(1);
        Sampling sampling = Sampling.nuts().chains(3).draws(20).keep("beta").momentsOnly();
        Fit held = zhat.sample(model, sampling);
        Fit stored = zhat.withOutput(Output.to(folder.toString())).sample(model, sampling);
        assertThat(stored.summaries()).isEqualTo(held.summaries());
        assertThat(SparkZhat.draws(spark, stored)
                        .selectExpr("chain", "draw", "beta[1]")
                        .collectAsList())
                .hasSize(60)
                .isEqualTo(SparkZhat.draws(spark, held)
                        .selectExpr("chain", "draw", "beta[1]")
                        .collectAsList());
        assertThat(zhat.predict(model, stored).draws("noise"))
                .isEqualTo(Zhat.onThreads().withSeed(1).predict(model, held).draws("noise"));
        assertThatThrownBy(() -> zhat.withOutput(Output.to(folder.resolve("new").toString()))
                        .predict(model, held))
                .hasMessageContaining("run folders too");
    }

    @Test
    void drawsThatTheExecutorsLostAreMadeAgain() {
        Fit fit = SparkZhat.on(spark)
                .withSeed(1)
                .sample(model, Sampling.importance().resample(200));
        double[] before = fit.draws("noise");
        JavaSparkContext.fromSparkContext(spark.sparkContext())
                .getPersistentRDDs()
                .values()
                .forEach(cached -> cached.unpersist(true));
        assertThat(fit.draws("noise")).hasSize(200).isEqualTo(before);
    }

    @Test
    void drawsBecomeRowsWithNestedArrays() {
        Fit fit = SparkZhat.on(spark)
                .withSeed(1)
                .sample(model, Sampling.nuts().chains(2).draws(5));
        Dataset<Row> draws = SparkZhat.draws(spark, fit);
        assertThat(draws.columns()).startsWith("chain", "draw", "lp__").endsWith("beta", "Beta_", "noise");
        List<Row> rows =
                draws.selectExpr("chain", "draw", "Beta_[1][2]", "Beta_[0][1]").collectAsList();
        assertThat(rows.stream().mapToDouble(row -> row.getDouble(2)).toArray()).isEqualTo(fit.draws("beta[2]"));
        assertThat(rows.get(9).mkString(" ")).startsWith("2 5 ").endsWith(" 2.0");
    }

    @Test
    void mistakesAreNamed() {
        Stan given = REGRESSION.data("X", new double[][] {{1}, {1}});
        assertThatThrownBy(() -> SparkZhat.data(given, spark.sql("SELECT * FROM VALUES (1), (NULL) AS t(y)"))
                        .compile())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("row 2 is missing");
        Object local = new Object();
        Model captures = Model.builder()
                .parameter("x")
                .logDensity(p -> -p.get("x") * p.get("x") + 0 * local.hashCode())
                .build();
        assertThatThrownBy(() -> SparkZhat.on(spark).sample(captures))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not Serializable");
        assertThatThrownBy(() -> SparkZhat.on(spark).integrate(x -> local.hashCode(), Variate.polar(), 10))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not Serializable");
        assertThatThrownBy(() -> SparkZhat.on(spark).sample(model, Sampling.importance(Distribution.normal(0, 1))))
                .isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> SparkZhat.draws(spark, Zhat.onThreads().draw(Variate.polar(), 10)))
                .hasMessageContaining("made on threads");
    }
}
