import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Simulates rows for model.stan, and checks a run on them without using zhat. */
public class TallLogistic {
    static final int GROUPS = 50, PREDICTORS = 10, SIZE = GROUPS + PREDICTORS, PART = 1_000_000;

    /** The effects of the groups, and then the slopes. */
    static final double[] TRUTH = new SplittableRandom(0).doubles(SIZE, -0.8, 0.8).toArray();

    interface Rows {
        void accept(int y, int group, double[] x) throws IOException;
    }

    public static void main(String[] args) throws IOException {
        if (args.length != 3 || !args[0].matches("csv|parquet|check")) {
            System.err.println("Usage: TallLogistic csv|parquet ROWS FOLDER, or TallLogistic check ROWS RUN/result.json");
            System.exit(2);
        }
        long rows = (long) Double.parseDouble(args[1]);
        Path path = Path.of(args[2]);
        if (args[0].equals("check")) {
            System.exit(check(rows, new ObjectMapper().readTree(path.toFile())) ? 0 : 1);
        }
        Files.createDirectories(path);
        for (int part = 0; (long) part * PART < rows; part++) {
            Path file = path.resolve("part-" + part + "." + args[0]);
            if (args[0].equals("csv")) {
                writeCsv(rows, part, file);
            } else {
                writeParquet(rows, part, file);
            }
        }
    }

    static void simulate(long rows, int part, Rows sink) throws IOException {
        SplittableRandom random = new SplittableRandom(part + 1);
        double[] x = new double[PREDICTORS];
        for (long row = Math.min(PART, rows - (long) part * PART); row > 0; row--) {
            int group = random.nextInt(GROUPS);
            for (int k = 0; k < PREDICTORS; k++) {
                x[k] = random.nextInt(1000) / 1000.0;
            }
            sink.accept(random.nextDouble() < 1 / (1 + Math.exp(-predictor(TRUTH, group, x))) ? 1 : 0, group, x);
        }
    }

    static double predictor(double[] theta, int group, double[] x) {
        double sum = theta[group];
        for (int k = 0; k < PREDICTORS; k++) {
            sum += theta[GROUPS + k] * x[k];
        }
        return sum;
    }

    static String each(String pattern) {
        return IntStream.rangeClosed(1, PREDICTORS).mapToObj(pattern::formatted).collect(Collectors.joining());
    }

    static void writeCsv(long rows, int part, Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("y,g" + each(",x%s") + "\n");
            simulate(rows, part, (y, group, x) -> {
                StringBuilder line = new StringBuilder().append(y).append(',').append(group + 1);
                for (double value : x) {
                    line.append(',').append(value);
                }
                out.append(line).append('\n');
            });
        }
    }

    static void writeParquet(long rows, int part, Path file) throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType(
                "message rows { required int32 y; required int32 g; " + each("required double x%s; ") + "}");
        Files.deleteIfExists(file);
        try (ParquetWriter<Group> out = ExampleParquetWriter.builder(new LocalOutputFile(file))
                .withType(schema)
                .build()) {
            simulate(rows, part, (y, group, x) -> {
                Group row = new SimpleGroup(schema);
                row.add(0, y);
                row.add(1, group + 1);
                for (int k = 0; k < PREDICTORS; k++) {
                    row.add(2 + k, x[k]);
                }
                out.write(row);
            });
        }
    }

    /** The log likelihood, its gradient, and minus its Hessian. */
    record Expansion(double value, RealVector gradient, RealMatrix curvature) {
        static Expansion at(double[] theta, long rows) throws IOException {
            double[] value = {0};
            double[] gradient = new double[SIZE];
            double[][] curvature = new double[SIZE][SIZE];
            for (int part = 0; (long) part * PART < rows; part++) {
                simulate(rows, part, (y, group, x) -> {
                    double p = 1 / (1 + Math.exp(-predictor(theta, group, x)));
                    value[0] += Math.log(y == 1 ? p : 1 - p);
                    gradient[group] += y - p;
                    curvature[group][group] += p * (1 - p);
                    for (int k = 0; k < PREDICTORS; k++) {
                        gradient[GROUPS + k] += (y - p) * x[k];
                        curvature[group][GROUPS + k] += p * (1 - p) * x[k];
                        curvature[GROUPS + k][group] += p * (1 - p) * x[k];
                        for (int l = 0; l < PREDICTORS; l++) {
                            curvature[GROUPS + k][GROUPS + l] += p * (1 - p) * (x[k] * x[l]);
                        }
                    }
                });
            }
            return new Expansion(
                    value[0], MatrixUtils.createRealVector(gradient), MatrixUtils.createRealMatrix(curvature));
        }
    }

    /**
     * Takes the likelihood as normal about its maximum, which is off in log Z by about 5,000 / rows. Given tau the rest
     * is then a normal integral, and tau is integrated on a grid.
     */
    static boolean check(long rows, JsonNode result) throws IOException {
        RealVector top = MatrixUtils.createRealVector(TRUTH);
        Expansion there;
        double gain;
        do {
            there = Expansion.at(top.toArray(), rows);
            RealVector step = MatrixUtils.inverse(there.curvature).operate(there.gradient);
            gain = step.dotProduct(there.gradient) / 2;
            top = top.add(step);
        } while (gain > 0.01);
        RealMatrix noise = MatrixUtils.inverse(there.curvature);
        double integral = 0;
        RealVector mean = top.mapMultiply(0);
        double width = 0.002;
        for (double tau = width / 2; tau < 3; tau += width) {
            RealMatrix spread = noise.copy();
            for (int i = 0; i < SIZE; i++) {
                spread.addToEntry(i, i, i < GROUPS ? tau * tau : 4);
                for (int j = 0; i < GROUPS && j < GROUPS; j++) {
                    spread.addToEntry(i, j, 4);
                }
            }
            CholeskyDecomposition factor = factor(spread);
            RealVector pull = factor.getSolver().solve(top);
            double weight = width * Math.exp(-tau - (logDeterminant(factor) + top.dotProduct(pull)) / 2);
            integral += weight;
            mean = mean.add(top.subtract(noise.operate(pull)).mapMultiply(weight));
        }
        boolean right = true;
        if (result.has("evidence")) {
            double logZ = there.value + gain - logDeterminant(factor(there.curvature)) / 2 + Math.log(integral);
            double error = Math.hypot(result.at("/evidence/se").asDouble(), 5000.0 / rows);
            right = report("log Z", result.at("/evidence/log_z").asDouble(), logZ, error);
        }
        for (JsonNode variable : result.path("variables")) {
            String name = variable.path("name").asText();
            if (name.startsWith("b[") && !result.has("evidence")) {
                double exact = mean.getEntry(GROUPS - 1 + Integer.parseInt(name.replaceAll("\\D", ""))) / integral;
                right &= report(name, variable.path("mean").asDouble(), exact, variable.path("mcse_mean").asDouble());
            }
        }
        return right;
    }

    static CholeskyDecomposition factor(RealMatrix matrix) {
        return new CholeskyDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5), 1e-10, 0);
    }

    static double logDeterminant(CholeskyDecomposition factor) {
        return IntStream.range(0, SIZE)
                .mapToDouble(i -> 2 * Math.log(factor.getL().getEntry(i, i)))
                .sum();
    }

    static boolean report(String name, double found, double expected, double error) {
        System.out.printf("%-6s %.5f, expected %.5f: %+.1f errors%n", name, found, expected, (found - expected) / error);
        return Math.abs(found - expected) <= 4 * error;
    }
}
