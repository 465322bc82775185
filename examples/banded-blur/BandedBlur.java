import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Makes data for model.stan, and checks a run against the exact posterior. Needs only a JDK.
 *
 * <pre>
 * java BandedBlur.java simulate 1000000 y.csv
 * zhat sample model.stan --data y.csv --moments-only --out run
 * java BandedBlur.java check y.csv run/result.json
 * </pre>
 */
public final class BandedBlur {
    private static final double[] BLUR = {0.25, 0.5, 0.25};
    private static final double NOISE = 0.5;
    private static final int BAND = BLUR.length - 1;

    public static void main(String[] words) throws IOException {
        if (words.length == 3 && words[0].equals("simulate") && words[1].matches("[3-9]|[1-9]\\d{1,8}")) {
            simulate(Integer.parseInt(words[1]), Path.of(words[2]));
        } else if (words.length == 3 && words[0].equals("check")) {
            System.exit(check(Path.of(words[1]), Path.of(words[2])) ? 0 : 1);
        } else {
            System.err.println("Usage: java BandedBlur.java simulate UNKNOWNS DATA.csv | check DATA.csv RESULT.json");
            System.exit(2);
        }
    }

    private static void simulate(int unknowns, Path file) throws IOException {
        Random random = new Random(1);
        double[] x = new double[unknowns];
        Arrays.setAll(x, i -> random.nextGaussian());
        try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
            out.println("y");
            for (int i = 0; i + BAND < unknowns; i++) {
                out.println(BLUR[0] * x[i] + BLUR[1] * x[i + 1] + BLUR[2] * x[i + 2] + NOISE * random.nextGaussian());
            }
        }
    }

    /** Solves (I + A'A / s^2) m = A'y / s^2. Row i of a band holds the entries (i, i), (i, i - 1) and (i, i - 2). */
    private static double[] posteriorMean(double[] y) {
        int n = y.length + BAND;
        double[][] band = new double[n][BAND + 1];
        double[] mean = new double[n];
        Arrays.stream(band).forEach(row -> row[0] = 1);
        for (int i = 0; i < y.length; i++) {
            for (int a = 0; a <= BAND; a++) {
                mean[i + a] += BLUR[a] * y[i] / (NOISE * NOISE);
                for (int b = 0; b <= a; b++) {
                    band[i + a][a - b] += BLUR[a] * BLUR[b] / (NOISE * NOISE);
                }
            }
        }
        // Cholesky's factor L replaces the band, and L z = A'y / s^2 is solved on the way.
        for (int i = 0; i < n; i++) {
            int first = Math.max(0, i - BAND);
            for (int j = first; j <= i; j++) {
                double rest = band[i][i - j];
                for (int k = first; k < j; k++) {
                    rest -= band[i][i - k] * band[j][j - k];
                }
                band[i][i - j] = j < i ? rest / band[j][0] : Math.sqrt(rest);
                mean[i] = j < i ? mean[i] - band[i][i - j] * mean[j] : mean[i] / band[i][0];
            }
        }
        for (int i = n - 1; i >= 0; i--) {
            for (int j = i + 1; j <= Math.min(n - 1, i + BAND); j++) {
                mean[i] -= band[j][j - i] * mean[j];
            }
            mean[i] /= band[i][0];
        }
        return mean;
    }

    /** Holds if the means' errors, in units of their stated errors, have a spread near 1. */
    private static boolean check(Path data, Path result) throws IOException {
        double[] exact;
        try (Stream<String> lines = Files.lines(data)) {
            exact = posteriorMean(lines.skip(1).mapToDouble(Double::parseDouble).toArray());
        }
        Pattern field = Pattern.compile(" *\"(mean|mcse_mean)\": ([^,]+),");
        int count = 0;
        double error = 0;
        double errorSquares = 0;
        double scoreSquares = 0;
        try (BufferedReader in = Files.newBufferedReader(result)) {
            for (String line; (line = in.readLine()) != null; ) {
                Matcher found = field.matcher(line);
                if (found.matches() && found.group(1).equals("mean")) {
                    error = Double.parseDouble(found.group(2)) - exact[count++];
                    errorSquares += error * error;
                } else if (found.matches()) {
                    scoreSquares += Math.pow(error / Double.parseDouble(found.group(2)), 2);
                }
            }
        }
        double spread = Math.sqrt(scoreSquares / count);
        System.out.printf(
                Locale.ROOT,
                "%,d of %,d means: root mean square error %.4f, which is %.2f times the stated error%n",
                count, exact.length, Math.sqrt(errorSquares / count), spread);
        return count == exact.length && spread < 1.25;
    }
}
