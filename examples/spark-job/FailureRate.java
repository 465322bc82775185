import io.zhat.api.Fit;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.spark.api.SparkZhat;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

public class FailureRate {
    public static void main(String[] args) throws Exception {
        SparkConf settings = new SparkConf().setIfMissing("spark.master", "local[*]").set("spark.ui.enabled", "false");
        try (SparkSession spark = SparkSession.builder().appName("failure rate").config(settings).getOrCreate()) {
            Dataset<Row> log = spark.range(1000).selectExpr("id AS hour", "id % 25 = 0 AS failed");
            long hours = log.count();
            long failures = log.where("failed").count();

            Model model = Model.builder()
                    .parameter("rate", Bounds.POSITIVE)
                    .logDensity(
                            p -> failures * Math.log(p.get("rate")) - hours * p.get("rate"),
                            (p, gradient) -> gradient.set("rate", failures / p.get("rate") - hours))
                    .build();
            Fit fit = SparkZhat.on(spark).withSeed(1).sample(model);
            System.out.println(fit);

            Dataset<Row> draws = SparkZhat.draws(spark, fit);
            System.out.println(draws.where("rate > 0.05").count() + " of " + draws.count() + " draws are above 0.05");
        }
    }
}
