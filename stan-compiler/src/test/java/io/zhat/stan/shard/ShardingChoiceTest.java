package io.zhat.stan.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.BadInputException;
import io.zhat.rows.RowBlock;
import io.zhat.rows.Shards;
import io.zhat.rows.TallModel;
import io.zhat.stan.DistributedTable;
import io.zhat.stan.Sharding;
import io.zhat.stan.ShardingChoice;
import io.zhat.stan.StanModel;
import io.zhat.stan.TallData;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.data.LongTable;
import io.zhat.stan.source.Sources;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ShardingChoiceTest {
    private static final String HEAD = "data { int N; vector[N] y; }\nparameters { real a; }\n";

    /** Two thousand million rows that are never there to be read, and no executors. */
    private static final class Huge implements TallData {
        private final LongTable table =
                new LongTable("huge.csv", List.of("y", "town"), Set.of(1), 2_000_000_000, 1L << 44);

        @Override
        public DataSet withStandIns() {
            return DataSet.of(table.standIn(0));
        }

        @Override
        public List<LongTable> longTables() {
            return List.of(table);
        }

        @Override
        public DataSet whole() {
            throw new AssertionError("the rows were read");
        }

        @Override
        public boolean mayBeTall() {
            return true;
        }

        @Override
        public Optional<Shards> read(List<LongTable.Cell> cells) {
            return Optional.empty();
        }

        @Override
        public Shards keep(List<RowBlock> blocks) {
            throw new AssertionError("the rows were read");
        }
    }

    private static void compile(String model) {
        ShardingChoice.compile(Sources.of("m.stan", HEAD + model), new Huge(), 1, Sharding.AUTO);
    }

    @Test
    void whatNeitherShardsNorFitsIsRefusedUnread() {
        assertThatThrownBy(
                        () -> compile("model { real last = 0; for (v in y) { v ~ normal(a * last, 1); last = v; } }"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("m.stan:3:", "last may carry", "GB of memory for its 2000.0 million rows");
    }

    @Test
    void whatShardsButDoesNotFitNeedsSpark() {
        assertThatThrownBy(() -> compile("model { y ~ normal(a, 1); }"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Use a Spark master");
    }

    @Test
    void labelsAreNumberedOnlyWhereTheyFit() {
        Sources sources = Sources.of("m.stan", "data { int N; int J; array[N] int<upper=J> town; }");
        assertThatThrownBy(() -> ShardingChoice.compile(sources, new Huge(), 1, Sharding.AUTO))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("huge.csv", "\"town\" holds text", "numbers from 1");
    }

    @Test
    void aShortTableIsCompiledWhole() {
        TallData data = DistributedTable.beside(DataSet.of("y", new double[1000], 1000), List.of());
        Sources sources = Sources.of("m.stan", HEAD + "model { y ~ normal(a, 1); }");
        assertThat(ShardingChoice.compile(sources, data, 1, Sharding.AUTO).model())
                .isInstanceOf(StanModel.class);
        assertThat(ShardingChoice.compile(sources, data, 1, Sharding.ALWAYS).model())
                .isInstanceOf(TallModel.class);
    }
}
