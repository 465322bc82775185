package io.zhat.spark.api;

import io.zhat.api.Fit;
import io.zhat.api.Zhat;
import io.zhat.driver.ProgramRuns;
import io.zhat.model.BadInputException;
import io.zhat.spark.ExecutorStore;
import io.zhat.spark.SparkRunner;
import io.zhat.stan.api.Stan;
import io.zhat.stan.data.DataSet;
import io.zhat.store.Locations;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Joins zhat to a Spark session, which it never stops or reconfigures.
 *
 * <pre>{@code
 * Model model = SparkZhat.data(Stan.source(program), table).compile();
 * Fit fit = SparkZhat.on(spark).withSeed(1).sample(model);
 * SparkZhat.draws(spark, fit).write().parquet("draws");
 * }</pre>
 */
public final class SparkZhat {
    private SparkZhat() {}

    /** Returns a {@link Zhat} that works on the session's executors. Models and functions are serialised for them. */
    public static Zhat on(SparkSession session) {
        return on(session, 0);
    }

    /** Returns one that uses at most so many partitions in a job, which changes no result. 0 leaves that to the cores. */
    public static Zhat on(SparkSession session, int partitions) {
        BadInputException.require(partitions >= 0, "partitions must be 0 or more", partitions);
        SparkRunner runner = runner(session, partitions);
        return Zhat.on(
                runner,
                () -> new ExecutorStore(runner),
                () -> new ProgramRuns(Locations.ofHadoop(runner.context().hadoopConfiguration())));
    }

    private static SparkRunner runner(SparkSession session, int partitions) {
        return SparkRunner.ofSession(session::sparkContext, partitions);
    }

    /**
     * Gives a Stan program the columns of a table. A column fills the one-dimensional variable of its name, and a size
     * such as {@code N} follows from it. Columns that the program does not declare may hold anything. The rows count
     * in the table's order, so sort it if that order can vary and a seed is to repeat a run. A short table is collected.
     * One of half a million rows or more stays with the executors if the program is a sum over its rows.
     */
    public static Stan data(Stan program, Dataset<Row> table) {
        return DatasetTable.give(program, table, DataSet::of);
    }

    /** Gives a Stan program a matrix, whose columns are those of the table in order. */
    public static Stan data(Stan program, String matrix, Dataset<Row> table) {
        return DatasetTable.give(program, table, read -> DataSet.ofMatrix(matrix, read, List.of(table.columns())));
    }

    /**
     * Returns the draws of a fit that was made on this session or in a run folder, without bringing them to the driver. There is a row for
     * each draw, with {@code chain} and {@code draw} counted from 1, the sampler's own columns, and a column for each
     * variable: a double, or arrays nested as deep as its rank. A name that differs from an earlier one only by case
     * gets an underscore at its end.
     */
    public static Dataset<Row> draws(SparkSession session, Fit fit) {
        return Datasets.draws(session, runner(session, 0), fit.stored());
    }
}
