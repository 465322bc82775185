package io.zhat.spark.api;

import io.zhat.rows.Shards;
import io.zhat.spark.SparkRunner;
import io.zhat.spark.SparkShards;
import io.zhat.spark.TableParts;
import io.zhat.stan.DistributedTable;
import io.zhat.stan.api.Stan;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.data.LongTable;
import io.zhat.stan.data.Table;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StringType;

/**
 * A Dataset with so many rows that it is not collected unless its model must be compiled whole.
 *
 * @param binding turns the table into variables
 */
record DatasetTable(Dataset<Row> rows, LongTable outline, Function<Table, DataSet> binding)
        implements DistributedTable {
    /** A collected row has a boxed number for each cell, and a reference to it. */
    private static final long BYTES_PER_CELL = 20;

    /** Gives a program the data of a Dataset: at once if it is short, and otherwise when the program is compiled. */
    static Stan give(Stan program, Dataset<Row> rows, Function<Table, DataSet> binding) {
        long count = rows.count();
        if (count < LongTable.ROWS) {
            return program.plus(binding.apply(Datasets.read(rows)));
        }
        List<String> headers = List.of(rows.columns());
        Set<Integer> words = IntStream.range(0, headers.size())
                .filter(column -> rows.schema().fields()[column].dataType() instanceof StringType)
                .boxed()
                .collect(Collectors.toSet());
        LongTable outline =
                new LongTable("the long Dataset", headers, words, count, count * headers.size() * BYTES_PER_CELL);
        return program.plus(new DatasetTable(rows, outline, binding));
    }

    @Override
    public DataSet asData(Table table) {
        return binding.apply(table);
    }

    @Override
    public Table collect() {
        return Datasets.read(rows);
    }

    @Override
    public Shards read(List<DistributedTable> all, List<LongTable.Cell> cells) {
        SparkRunner spark = new SparkRunner(
                JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext()), 0);
        return SparkShards.read(spark, cells, (number, columns) -> {
            DatasetTable table = (DatasetTable) all.get(number);
            return TableParts.of(table.rows, table.outline, columns);
        });
    }
}
