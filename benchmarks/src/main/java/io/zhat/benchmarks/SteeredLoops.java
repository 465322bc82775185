package io.zhat.benchmarks;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** Times loops whose length a parameter decides. It fails if a short search doubles the cost of the model around it. */
public final class SteeredLoops {
    private static final String SEARCH_BESIDE_RECURSION = """
            functions {
              real root(real a) {
                real r = 1;
                while (abs(r * r - a) > 1e-12) r = (r + a / r) / 2;
                return r;
              }
            }
            data { int search; }
            parameters { real<lower=0> a; real b; }
            model {
              vector[1000] level;
              if (rows(level) > 0) {
                level[1] = search ? root(a) : sqrt(a);
                for (n in 2:1000) level[n] = 0.9 * level[n - 1] + b * sin(n);
              }
              level ~ normal(1, 10);
              a ~ lognormal(0, 1);
            }""";

    /** A Conway-Maxwell-Poisson regression, whose normalising constant is a series for each row. */
    private static final String SERIES = """
            functions {
              real log_term(int k, real log_rate, real nu) { return k * log_rate - nu * lgamma(k + 1); }
              real log_series(real log_rate, real nu) {
                vector[10000] terms;
                int k = 1;
                terms[1] = 0;
                while (terms[k] > -36) { terms[k + 1] = log_term(k, log_rate, nu); k += 1; }
                return log_sum_exp(terms[1:k]);
              }
            }
            parameters { real a; real<lower=0> nu; }
            model { for (n in 1:120) target += log_term(n % 4, a - n / 200.0, nu) - log_series(a - n / 200.0, nu); }""";

    private static final int ROUNDS = 20;
    private static final long ROUND_NANOS = 100_000_000;

    /** Gradients between two readings of the clock. */
    private static final int BATCH = 100;

    private SteeredLoops() {}

    public static void main(String[] arguments) {
        double without = micros(SEARCH_BESIDE_RECURSION, "{\"search\": 0}");
        double with = micros(SEARCH_BESIDE_RECURSION, "{\"search\": 1}");
        System.out.printf(
                Locale.ROOT,
                "a recursion of 1,000 steps: %.1f us a gradient; with a search beside it %.1f us, %.2f times as much%n",
                without,
                with,
                with / without);
        System.out.printf(Locale.ROOT, "a series for each of 120 rows: %.0f us a gradient%n", micros(SERIES, "{}"));
        if (with > 2 * without) {
            System.exit(1);
        }
    }

    /** Returns the mean CPU time of a gradient in the quickest round. The points vary, and with them the loops' lengths. */
    private static double micros(String program, String data) {
        Model model = StanModel.of(Sources.of("model", program), DataSet.ofJson(data), 1);
        Density density = model.newDensity();
        SplittableRandom random = new SplittableRandom(1);
        double[] point = new double[model.dimension()];
        double[] gradient = new double[point.length];
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        double best = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            long start = threads.getCurrentThreadCpuTime();
            int count = 0;
            do {
                for (int i = 0; i < BATCH; i++, count++) {
                    Arrays.setAll(point, unused -> random.nextDouble(0, 0.6));
                    density.logDensity(point, gradient);
                }
            } while (threads.getCurrentThreadCpuTime() - start < ROUND_NANOS);
            best = Math.min(best, (threads.getCurrentThreadCpuTime() - start) / 1e3 / count);
        }
        return best;
    }
}
