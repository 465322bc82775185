package io.zhat.stan;

import io.zhat.rows.LocalShards;
import io.zhat.rows.RowBlock;
import io.zhat.rows.Shards;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.data.LongTable;
import io.zhat.stan.data.Table;
import io.zhat.task.ThreadRunner;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A long table that a Java program gives, and that stays with the executors unless its model is compiled whole. */
public interface DistributedTable {
    LongTable outline();

    /** Returns the data that a table with these columns gives: variables of their names, or one matrix. */
    DataSet asData(Table table);

    Table collect();

    /** Reads columns of {@code all}, which are tables of this kind. */
    Shards read(List<DistributedTable> all, List<LongTable.Cell> cells);

    /** Returns the data of a program that has given some directly, and some as these tables. */
    static TallData beside(DataSet given, List<DistributedTable> tables) {
        return new TallData() {
            @Override
            public DataSet withStandIns() {
                return IntStream.range(0, tables.size())
                        .mapToObj(i ->
                                tables.get(i).asData(tables.get(i).outline().standIn(i)))
                        .reduce(given, DataSet::plus);
            }

            @Override
            public List<LongTable> longTables() {
                return tables.stream().map(DistributedTable::outline).toList();
            }

            @Override
            public DataSet whole() {
                return tables.stream()
                        .map(table -> table.asData(table.collect()))
                        .reduce(given, DataSet::plus);
            }

            /** A program may send the model of its own arrays to tasks of its own, which needs it whole. */
            @Override
            public boolean mayBeTall() {
                return !tables.isEmpty();
            }

            @Override
            public Optional<Shards> read(List<LongTable.Cell> cells) {
                return Optional.of(tables.get(0).read(tables, cells));
            }

            @Override
            public Shards keep(List<RowBlock> blocks) {
                return new LocalShards("the given data", ThreadRunner.onAllCores(), blocks);
            }
        };
    }
}
