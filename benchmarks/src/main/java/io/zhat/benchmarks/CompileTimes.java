package io.zhat.benchmarks;

import io.zhat.model.Model;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Compiles each posterior of a copy of posteriordb twice, and prints the times of the second round. */
public final class CompileTimes {
    private CompileTimes() {}

    public static void main(String[] arguments) throws IOException {
        Posteriordb database = new Posteriordb(arguments[0]);
        Map<String, Double> seconds = new HashMap<>();
        for (int round = 0; round < 2; round++) {
            for (String name : database.names()) {
                seconds.put(name, time(database.program(name), database.data(name)));
            }
        }
        List<Map.Entry<String, Double>> sorted =
                seconds.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList();
        sorted.forEach(entry -> System.out.printf(Locale.ROOT, "%7.3f s  %s%n", entry.getValue(), entry.getKey()));
        System.out.printf(
                Locale.ROOT,
                "median of %d: %.3f s%n",
                sorted.size(),
                sorted.get(sorted.size() / 2).getValue());
    }

    private static double time(String program, DataSet data) {
        long start = System.nanoTime();
        Model model = StanModel.of(Sources.of("model", program), data, 1);
        model.newDensity();
        model.newConstrainer();
        return (System.nanoTime() - start) / 1e9;
    }
}
