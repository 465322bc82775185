package io.zhat.stan.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.rows.LocalShards;
import io.zhat.rows.RowBlock;
import io.zhat.rows.RowModel;
import io.zhat.stan.Programs;
import io.zhat.stan.RowLayout;
import io.zhat.stan.ShardedStanModel;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import io.zhat.task.ThreadRunner;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One table of seeded data for all the programs of these tests, and the comparison of a split with its whole. */
final class RowData {
    /** More than a strip and than a block of the tests, and a multiple of neither. */
    static final int ROWS = 311;

    static final String DECLARATIONS = """
            data {
              int N; int K; int J;
              vector[N] y; vector<lower=0>[N] w; matrix[N, K] X; array[N] vector[2] pair; array[N, 2] real reals;
              array[N] int<lower=1, upper=J> g; array[N] int<lower=0, upper=1> z; array[N] int<lower=0> counts;
              array[N] int<lower=-1, upper=1> cens; array[N, 1] int ints; vector[J] level;
            }
            """;

    private RowData() {}

    static DataSet data(int rows) {
        Random random = new Random(7);
        return Stream.of(
                        DataSet.of("y", random.doubles(rows, -2, 2).toArray(), rows),
                        DataSet.of("w", random.doubles(rows, 0.1, 2).toArray(), rows),
                        DataSet.of("X", random.doubles(3L * rows, -1, 1).toArray(), rows, 3),
                        DataSet.of("pair", random.doubles(2L * rows, -1, 1).toArray(), rows, 2),
                        DataSet.of("reals", random.doubles(2L * rows, -1, 1).toArray(), rows, 2),
                        DataSet.of("g", random.ints(rows, 1, 5).asDoubleStream().toArray(), rows),
                        DataSet.of("z", random.ints(rows, 0, 2).asDoubleStream().toArray(), rows),
                        DataSet.of(
                                "counts",
                                random.ints(rows, 0, 9).asDoubleStream().toArray(),
                                rows),
                        DataSet.of(
                                "cens",
                                random.ints(rows, -1, 2).asDoubleStream().toArray(),
                                rows),
                        DataSet.of(
                                "ints", random.ints(rows, 0, 2).asDoubleStream().toArray(), rows, 1),
                        DataSet.of("level", new double[] {0.3, -1, 2, 0.5}, 4))
                .reduce(DataSet.EMPTY, DataSet::plus);
    }

    /** Puts the data block into a program that lacks only that. */
    static Sources program(String text) {
        Matcher next = Pattern.compile("(?m)^(transformed data|parameters)").matcher(text);
        int at = next.find() ? next.start() : 0;
        return Sources.of("model.stan", text.substring(0, at) + DECLARATIONS + text.substring(at));
    }

    static ShardedStanModel sharded(String text) {
        RowLayout layout = RowLayout.of(program(text), data(ROWS), 1);
        return ShardedStanModel.of(layout, new LocalShards("t.csv", new ThreadRunner(1), layout.blocks(300)));
    }

    /** Requires the density, its gradient and the reported variables of the split to be those of the whole program. */
    static void assertAgreement(String text, Sources sources, DataSet data) {
        RowLayout layout = RowLayout.of(sources, data, 1);
        List<RowBlock> blocks = layout.blocks(300);
        ShardedStanModel split = ShardedStanModel.of(layout, new LocalShards("t.csv", new ThreadRunner(1), blocks));
        StanModel whole = StanModel.of(sources, data, 1);
        Density ofWhole = whole.newDensity();
        Density ofRest = split.rest().newDensity();
        RowModel.FeatureMap map = split.newFeatureMap();
        RowModel.RowSum sum = split.newRowSum();
        Random random = new Random(3);
        int finite = 0;
        for (int trial = 0; trial < 3; trial++) {
            double[] point = random.doubles(whole.dimension(), -1, 1).toArray();
            double[] expected = new double[point.length];
            double[] gradient = new double[point.length];
            double[][] features = new double[1][split.features()];
            double exact = ofWhole.logDensity(point, expected);
            double rest = map.forward(point, features[0]) ? ofRest.logDensity(point, gradient) : Double.NaN;
            double withGradient = rest;
            double alone = rest;
            for (RowBlock block : blocks) {
                double[] terms = sum.over(block, features, true)[0];
                withGradient += terms[0];
                alone += sum.over(block, features, false)[0][0];
                map.backward(Arrays.copyOfRange(terms, 1, terms.length), gradient);
            }
            if (!Double.isFinite(exact)) {
                assertThat(withGradient > Double.NEGATIVE_INFINITY).as(text).isFalse();
                continue;
            }
            finite++;
            assertThat(new double[] {alone, withGradient})
                    .as(text)
                    .containsExactly(new double[] {exact, exact}, within(1e-10 * (1 + Math.abs(exact))));
            double size = Arrays.stream(expected).map(Math::abs).max().orElse(0);
            assertThat(gradient).as(text).containsExactly(expected, within(1e-9 * (1 + size)));
            Map<String, double[]> all = draw(whole, point);
            all.keySet().removeAll(split.unreported());
            Map<String, double[]> reported = draw(split.rest(), point);
            assertThat(reported.keySet()).as(text).isEqualTo(all.keySet());
            all.forEach((name, values) -> assertThat(reported.get(name)).containsExactly(values, within(1e-12)));
        }
        assertThat(finite).as("finite points of %s", text).isPositive();
    }

    private static Map<String, double[]> draw(Model model, double[] point) {
        double[] values = Programs.draw(model, point);
        Map<String, double[]> named = new HashMap<>();
        int next = 0;
        for (Variable variable : model.variables()) {
            named.put(variable.name(), Arrays.copyOfRange(values, next, next + variable.size()));
            next += variable.size();
        }
        return named;
    }
}
