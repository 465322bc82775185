package io.zhat.stan.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.BadInputException;
import io.zhat.rows.LocalShards;
import io.zhat.rows.RowBlock;
import io.zhat.rows.Shards;
import io.zhat.stan.Programs;
import io.zhat.stan.RowLayout;
import io.zhat.stan.ShardedStanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import io.zhat.task.ThreadRunner;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShardingTest {
    private static final String PARAMETERS = "parameters { real a; real<lower=0> s; vector[K] b; }\n";

    static Stream<String> sums() {
        return Arrays.stream(Programs.resource("/io/zhat/stan/shard/sums.stan").split("\n\n", -1));
    }

    @ParameterizedTest
    @MethodSource("sums")
    void theSplitAgreesWithTheWhole(String text) {
        RowData.assertAgreement(text, RowData.program(text), RowData.data(RowData.ROWS));
    }

    @Test
    void aRandomProgramAgreesOrIsRefused() {
        int split = 0;
        for (int seed = 0; seed < Integer.getInteger("programs", 60); seed++) {
            RandomRowProgram random = new RandomRowProgram(seed);
            String text = random.text();
            try {
                RowData.assertAgreement(text, RowData.program(text), RowData.data(9));
                split++;
            } catch (NotShardable refusal) {
                assertThat(random.mayJoinRows()).as("%s%n%s", text, refusal).isTrue();
            }
        }
        assertThat(split).isGreaterThan(30);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "for (n in 2:N) y[n] ~ normal(a * y[n - 1], s); # goes over some of them",
                "y[2:N] ~ normal(a * y[1:(N - 1)], s); # picks rows by their number",
                "for (n in 1:N) y[n] ~ normal(a * y[max(1, n - 1)], s); # picks rows by their number",
                "real last = 0; for (n in 1:N) { y[n] ~ normal(a * last, s); last = y[n]; } # last may carry",
                "real e = 0; for (n in 1:N) { e += a * y[n]; y[n] ~ normal(e, s); } # e may carry",
                "real e; for (n in 1:N) e = y[n]; a ~ normal(e, s); # e may carry",
                "real e = 0; for (n in 1:N) { if (z[n]) e = y[n]; w[n] ~ normal(e, s); } # e may carry",
                "vector[J] t = rep_vector(0, J); for (n in 1:N) t[g[n]] += y[n]; t ~ normal(a, s); # t may carry",
                "sort_asc(y) ~ normal(X * b, s); # sort_asc joins the rows",
                "cumulative_sum(y) ~ normal(a, s); # cumulative_sum joins the rows",
                "y[g] ~ normal(a, s); # picks rows by their number",
                "target += log_sum_exp(a * y); # log_sum_exp joins the rows",
                "target += log(sum(exp(a * y))); # may only be scaled and added",
                "y ~ normal(X * b - mean(X * b), s); # may only be scaled and added",
                "target += sum(a * y) * sum(s * w); # may only be scaled and added",
                "target += max(a * y); # max of the rows",
                "y ~ multi_normal(X * b, diag_matrix(w)); # diag_matrix joins the rows",
                "b ~ normal(X' * y, s); # transpose joins the rows",
                "for (n in 1:N) y[n] ~ normal(a * n, s); # uses the number of a row",
                "for (n in 1:N) { if (y[n] > 1.9) break; y[n] ~ normal(a, s); } # may end the loop",
                "for (n in 1:N) for (m in 1:N) y[n] ~ normal(a * y[m], s); # goes over all rows",
                "for (n in 1:N) y ~ normal(a * w[n], s); # uses all rows",
                "y ~ normal(a, s); target += -0.5 * target(); # target() reads",
                "y ~ normal(linspaced_vector(N, 0, 1) * a, s); # normal_lpdf joins the rows"
            })
    void whatJoinsRowsIsRefusedAtItsLine(String model, String reason) {
        assertThatThrownBy(() -> RowData.sharded(PARAMETERS + "model {\n" + model + "\n}"))
                .isInstanceOf(NotShardable.class)
                .hasMessageStartingWith("model.stan:9:")
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"vector[N] e;", "vector[N - 1] e;", "matrix[K, N] e;", "array[size(y)] real e;"})
    void aParameterForEachRowIsRefused(String parameter) {
        assertThatThrownBy(() -> RowData.sharded("parameters { " + parameter + " } model { y ~ normal(0, 1); }"))
                .isInstanceOf(NotShardable.class)
                .hasMessageStartingWith("model.stan:7:");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "z # 2 # z is 2, but must be at most 1",
                "z # 0.5 # z is 0.5, but must be an integer",
                "g # 4 # the index 4 is out of range for b",
                "counts # 7 # is 7, but must be between 0 and 5"
            })
    void anInvalidRowIsNamed(String column, double value, String problem) {
        Sources sources = Sources.of("model.stan", """
                data { int N; array[N] int<lower=0, upper=1> z; array[N] int g; array[N] int counts; }
                parameters { vector[3] b; }
                model { z ~ bernoulli_logit(b[g]); counts ~ binomial_logit(5, b[1]); }
                """);
        RowLayout valid = RowLayout.of(
                sources, DataSet.ofJson("{\"N\": 2, \"z\": [1, 1], \"g\": [1, 1], \"counts\": [1, 1]}"), 1);
        double[][] cells = new double[3][400];
        Arrays.stream(cells).forEach(values -> Arrays.fill(values, 1));
        RowBlock first = new RowBlock(0, 400, cells);
        cells[List.of("z", "g", "counts").indexOf(column)][299] = value;
        Shards shards = new LocalShards("t.csv", new ThreadRunner(1), List.of(first, new RowBlock(400, 400, cells)));
        assertThatThrownBy(() -> ShardedStanModel.of(valid, shards))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("in t.csv, row 700")
                .hasMessageContaining(problem);
    }

    @Test
    void theRowsSeeTheEffectsOfANonCentredModelAndNotItsCoordinates() {
        ShardedStanModel model = RowData.sharded("""
                parameters { real mu; real<lower=0> tau; vector[J] e; real<lower=0> s; simplex[2] p; }
                model { y ~ normal((mu + tau * e)[g], s); for (n in 1:N) target += log(p[z[n] + 1]); }
                """);
        double[] features = new double[model.features()];
        model.newFeatureMap().forward(new double[] {1, Math.log(2), 1, 2, 3, 4, 0.25, -0.5}, features);
        assertThat(features).containsExactly(new double[] {0.25, -0.5, 3, 5, 7, 9}, within(1e-14));
    }

    @Test
    void compilingDoesNotTouchTheRows() {
        Sources sources = Sources.of("model.stan", """
                data { int N; vector[N] y; }
                parameters { real m; }
                transformed parameters { vector[N] mu = rep_vector(m, N); }
                model { y ~ normal(mu, 1); target += -N * m; }
                """);
        RowLayout layout = RowLayout.of(sources, DataSet.ofJson("{\"N\": 2000000000}"), 1);
        RowBlock row = new RowBlock(0, 1, new double[][] {{3}});
        ShardedStanModel model =
                ShardedStanModel.of(layout, new LocalShards("t.csv", new ThreadRunner(1), List.of(row)));
        assertThat(model.rest().newDensity().logDensity(new double[] {1})).isEqualTo(-2e9);
        assertThat(model.newRowSum().over(row, new double[][] {{1}}, true)[0])
                .containsExactly(new double[] {-2 - 0.5 * Math.log(2 * Math.PI), 2}, within(1e-14));
        assertThat(model.unreported()).containsExactly("mu");
    }
}
