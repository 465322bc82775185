package io.zhat.spark.api;

import io.zhat.api.Fit;
import io.zhat.api.Zhat;
import io.zhat.spark.SparkBackend;
import io.zhat.spark.SparkJobs;
import io.zhat.stan.api.Stan;
import org.apache.spark.api.java.JavaSparkContext;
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
        return Zhat.on(new SparkBackend(new SparkJobs(JavaSparkContext.fromSparkContext(session.sparkContext()))));
    }

    /**
     * Gives a Stan program the columns of a table. A column fills the one-dimensional variable of its name, and a size
     * such as {@code N} follows from it. Columns that the program does not declare may hold anything. The rows are
     * collected in the table's order, so sort it if that order can vary and a seed is to repeat a run.
     */
    public static Stan data(Stan program, Dataset<Row> table) {
        return program.plus(Datasets.columns(table));
    }

    /** Gives a Stan program a matrix, whose columns are those of the table in order. */
    public static Stan data(Stan program, String matrix, Dataset<Row> table) {
        return program.plus(Datasets.matrix(matrix, table));
    }

    /**
     * Returns the draws of a fit that was made on this session, without bringing them to the driver. There is a row for
     * each draw, with {@code chain} and {@code draw} counted from 1, the sampler's own columns, and a column for each
     * variable: a double, or arrays nested as deep as its rank. A name that differs from an earlier one only by case
     * gets an underscore at its end.
     */
    public static Dataset<Row> draws(SparkSession session, Fit fit) {
        return Datasets.draws(session, fit.table());
    }
}
