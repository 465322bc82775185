package io.zhat.benchmarks;

import io.zhat.model.Model;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** Models with the structures that the compiler treats differently, on simulated data of any size. */
public enum Workload {
    /** Reduced by QR. */
    GROUPED_NORMAL("y ~ normal(a[group] + b * x, s);"),
    /** One wide loop with a gather. */
    GROUPED_LOGISTIC("success ~ bernoulli_logit(a[group] + b * x);"),
    /** A loop as people write it. */
    MIXTURE("for (n in 1:N) target += log_mix(0.3, normal_lpdf(y[n] | a[1], s), normal_lpdf(y[n] | b, 1));"),
    /** A recurrence, which stays scalar. */
    MOVING_AVERAGE("real e = 0; for (n in 1:N) { e = y[n] - a[1] - tanh(b) * e; e ~ normal(0, s); }");

    private static final String PROGRAM = """
            data { int N; vector[N] x; vector[N] y; array[N] int group; array[N] int success; }
            parameters { vector[10] a; real b; real<lower=0> s; }
            model { a ~ normal(0, 1); b ~ normal(0, 1); s ~ exponential(1); %s }
            """;

    private final String likelihood;

    Workload(String likelihood) {
        this.likelihood = likelihood;
    }

    static String data(int rows) {
        SplittableRandom random = new SplittableRandom(1);
        return String.format(
                Locale.ROOT,
                "{\"N\": %d, \"x\": %s, \"y\": %s, \"group\": %s, \"success\": %s}",
                rows,
                Arrays.toString(random.doubles(rows, -1, 1).toArray()),
                Arrays.toString(random.doubles(rows, -2, 2).toArray()),
                Arrays.toString(random.ints(rows, 1, 11).toArray()),
                Arrays.toString(random.ints(rows, 0, 2).toArray()));
    }

    Model compile(String data) {
        return StanModel.of(Sources.of(name(), PROGRAM.replace("%s", likelihood)), DataSet.ofJson(data), 1);
    }
}
