package io.zhat.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** A table just long enough to be sharded, a regression through the origin on it, and that model's closed forms. */
final class LongTables {
    static final int ROWS = 510_000;

    /** The first row of each part. No end is that of a block, and the third part sorts last only as a number. */
    static final int[] STARTS = {0, 200_001, 200_010, ROWS};

    static final List<String> PARTS = List.of("part-1.csv", "part-2.csv.gz", "part-10.csv");

    static final double[] X =
            new Random(1).ints(ROWS, 0, 200).mapToDouble(i -> i / 100.0).toArray();

    static final double[] Y = simulate();

    static final String MODEL = """
            data { int N; vector<lower=0>[N] x; vector[N] y; }
            transformed data { vector[N] centred = x - mean(x); }
            parameters { real b; }
            model { b ~ normal(0, 1); y ~ normal(b * centred, 1); }
            generated quantities {
              real twice = 2 * b;
              vector[N] log_lik;
              for (n in 1:N) log_lik[n] = normal_lpdf(y[n] | b * centred[n], 1);
            }
            """;

    private LongTables() {}

    private static double[] simulate() {
        Random random = new Random(2);
        return Arrays.stream(X)
                .map(x -> Math.rint(1000 * (0.5 * (x - 1) + random.nextGaussian())) / 1000)
                .toArray();
    }

    private static double sum(IntToDoubleFunction term) {
        return IntStream.range(0, ROWS).mapToDouble(term).sum();
    }

    static double precision() {
        double mean = sum(n -> X[n]) / ROWS;
        return 1 + sum(n -> (X[n] - mean) * (X[n] - mean));
    }

    static double mean() {
        double mean = sum(n -> X[n]) / ROWS;
        return sum(n -> (X[n] - mean) * Y[n]) / precision();
    }

    static double logZ() {
        return -0.5
                * (ROWS * Math.log(2 * Math.PI)
                        + sum(n -> Y[n] * Y[n])
                        - precision() * mean() * mean()
                        + Math.log(precision()));
    }

    /** Writes the model and the folder {@code rows}, and returns the words that name them. */
    static List<Object> write(Path folder) throws IOException {
        Path rows = Files.createDirectories(folder.resolve("rows [all]"));
        for (int part = 0; part < PARTS.size(); part++) {
            writePart(folder, part, text -> text);
        }
        Files.writeString(rows.resolve("_SUCCESS"), "");
        return List.of(Files.writeString(folder.resolve("model.stan"), MODEL), "--data", rows);
    }

    static void writePart(Path folder, int part, UnaryOperator<String> change) throws IOException {
        String text = IntStream.range(STARTS[part], STARTS[part + 1])
                .mapToObj(n -> "\"a, b\"," + X[n] + "," + Y[n] + "\n")
                .collect(Collectors.joining("", "note,x,y\n", ""));
        Path file = folder.resolve("rows [all]").resolve(PARTS.get(part));
        try (OutputStream raw = Files.newOutputStream(file);
                OutputStream out = file.toString().endsWith(".gz") ? new GZIPOutputStream(raw) : raw) {
            out.write(change.apply(text).getBytes(StandardCharsets.UTF_8));
        }
    }
}
