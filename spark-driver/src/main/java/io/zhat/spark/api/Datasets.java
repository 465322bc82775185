package io.zhat.spark.api;

import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.model.BadInputException;
import io.zhat.parquet.ParquetFiles;
import io.zhat.run.HeapStore;
import io.zhat.spark.ExecutorStore;
import io.zhat.spark.SparkRunner;
import io.zhat.stan.data.ColumnBuilder;
import io.zhat.stan.data.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Between Spark's rows and zhat's numbers. */
final class Datasets {
    private static final String ORIGIN = "the Dataset";

    private Datasets() {}

    static Table read(Dataset<Row> table) {
        List<ColumnBuilder> columns = Arrays.stream(table.columns())
                .map(name -> new ColumnBuilder(ORIGIN, name))
                .toList();
        for (Row row : table.collectAsList()) {
            for (int i = 0; i < columns.size(); i++) {
                Object cell = row.get(i);
                if (cell instanceof Number number) {
                    columns.get(i).add(number.doubleValue());
                } else if (cell instanceof Boolean truth) {
                    columns.get(i).add(truth ? 1 : 0);
                } else if (cell == null || cell instanceof String) {
                    columns.get(i).addText((String) cell);
                } else {
                    columns.get(i).spoil("of type " + cell.getClass().getSimpleName() + ", not a number");
                }
            }
        }
        return new Table(ORIGIN, columns.stream().map(ColumnBuilder::finish).toList());
    }

    static Dataset<Row> draws(SparkSession session, SparkRunner spark, StoredDraws draws) {
        if (draws.source() instanceof HeapStore) {
            throw new BadInputException(
                    "this fit was made on threads; only one that was made on Spark or in a run folder has a Dataset");
        }
        DrawsLayout columns = draws.layout();
        List<List<Integer>> shapes =
                new ArrayList<>(Collections.nCopies(columns.sampler().size(), List.of()));
        columns.variables().forEach(variable -> shapes.add(variable.shape()));
        Iterator<String> names = ParquetFiles.fieldNames(columns).iterator();
        StructType schema = new StructType()
                .add(names.next(), DataTypes.IntegerType, false)
                .add(names.next(), DataTypes.IntegerType, false);
        for (List<Integer> shape : shapes) {
            DataType type = DataTypes.DoubleType;
            for (int axis = 0; axis < shape.size(); axis++) {
                type = DataTypes.createArrayType(type, false);
            }
            schema = schema.add(names.next(), type, false);
        }
        JavaRDD<Row> rows = ExecutorStore.chains(spark, draws).flatMap(chain -> {
            List<double[]> values = new ArrayList<>();
            chain._2().forEachRow(chain._1(), row -> values.add(row.clone()));
            return IntStream.range(0, values.size())
                    .mapToObj(draw -> row(chain._1(), draw, values.get(draw), shapes))
                    .iterator();
        });
        return session.createDataFrame(rows, schema);
    }

    private static Row row(int chain, int draw, double[] values, List<List<Integer>> shapes) {
        Iterator<Double> columns = Arrays.stream(values).iterator();
        List<Object> cells = new ArrayList<>(List.of(chain + 1, draw + 1));
        shapes.forEach(shape -> cells.add(cell(shape, columns::next)));
        return RowFactory.create(cells.toArray());
    }

    private static Object cell(List<Integer> shape, DoubleSupplier next) {
        if (shape.isEmpty()) {
            return next.getAsDouble();
        }
        Object[] items = new Object[shape.get(0)];
        Arrays.setAll(items, i -> cell(shape.subList(1, shape.size()), next));
        return items;
    }
}
