package io.zhat.benchmarks;

import static io.zhat.benchmarks.GeneratedProblem.logUniform;

import io.zhat.importance.LogSpace;
import io.zhat.linalg.Cholesky;
import io.zhat.linalg.Matrices;
import io.zhat.random.RandomStream;
import io.zhat.simd.Simd;
import io.zhat.stan.api.Stan;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * One or two sinusoids of unknown frequency in unit noise, at irregular times. The amplitudes are integrated in closed
 * form, and the frequencies by the midpoint rule.
 */
final class Sinusoids {
    private static final String PROGRAM = """
            data { int N; int K; real highest; real prior_sd; vector[N] t; vector[N] y; }
            parameters { vector<lower=0, upper=highest>[K] f; vector[K] a; vector[K] b; }
            model {
              f ~ uniform(0, highest);
              a ~ normal(0, prior_sd);
              b ~ normal(0, prior_sd);
              vector[N] signal = rep_vector(0, N);
              for (k in 1:K) signal += a[k] * cos(2 * pi() * f[k] * t) + b[k] * sin(2 * pi() * f[k] * t);
              y ~ normal(signal, 1);
            }
            """;

    private static final double PRIOR_SD = 2;

    /**
     * A peak's standard deviation is about 0.78 / (amplitude sqrt(N)) cycles, or 0.02 for two of the largest amplitudes
     * in phase. On a normal peak a step of one standard deviation errs by 5e-9.
     */
    private static final double STEP = 0.02;

    private Sinusoids() {}

    /** 20 to 40 observations over a unit of time, amplitudes of 0.7 to 3, and a prior that spans 10 to 50 cycles. */
    static GeneratedProblem generate(RandomStream random) {
        int count = random.nextInt(1, 3);
        double highest = random.nextInt(10, 51);
        double[] t = random.doubles(random.nextInt(20, 41)).toArray();
        double[] y = DoubleStream.generate(random::nextNormal).limit(t.length).toArray();
        for (int k = 0; k < count; k++) {
            double frequency = random.nextDouble(highest);
            double amplitude = logUniform(random, 0.7, 3);
            double phase = random.nextDouble();
            Arrays.setAll(y, n -> y[n] + amplitude * Math.cos(2 * Math.PI * (frequency * t[n] + phase)));
        }
        Stan model = Stan.source(PROGRAM)
                .data("N", t.length)
                .data("K", count)
                .data("highest", highest)
                .data("prior_sd", PRIOR_SD)
                .data("t", t)
                .data("y", y);
        return new GeneratedProblem(
                String.format(Locale.ROOT, "%d of %.0f cycles in %d observations", count, highest, t.length),
                model,
                logZ(count, highest, t, y));
    }

    private static double logZ(int count, double highest, double[] t, double[] y) {
        int steps = (int) Math.round(highest / STEP);
        double[][] cos = new double[steps][];
        double[][] sin = new double[steps][];
        for (int i = 0; i < steps; i++) {
            double angular = 2 * Math.PI * (i + 0.5) * highest / steps;
            cos[i] = Arrays.stream(t).map(time -> Math.cos(angular * time)).toArray();
            sin[i] = Arrays.stream(t).map(time -> Math.sin(angular * time)).toArray();
        }
        double sum = LogSpace.ZERO;
        for (int i = 0; i < steps; i++) {
            if (count == 1) {
                sum = LogSpace.add(sum, logMarginal(y, cos[i], sin[i]));
            }
            // The two frequencies can change places, so each pair off the diagonal counts twice.
            for (int j = 0; count == 2 && j <= i; j++) {
                sum = LogSpace.add(sum, (j < i ? Math.log(2) : 0) + logMarginal(y, cos[i], sin[i], cos[j], sin[j]));
            }
        }
        return sum - count * Math.log(steps);
    }

    /** Returns the log density of y under a linear model with these columns, whose coefficients are integrated out. */
    private static double logMarginal(double[] y, double[]... columns) {
        double[][] precision = Matrices.gram(columns);
        for (int i = 0; i < columns.length; i++) {
            precision[i][i] += 1 / (PRIOR_SD * PRIOR_SD);
        }
        Cholesky factor = Cholesky.of(precision).orElseThrow();
        double[] explained = Matrices.times(columns, y);
        factor.solveLower(explained);
        return 0.5 * (Simd.dot(explained, explained) - Simd.dot(y, y) - factor.logDeterminant())
                - columns.length * Math.log(PRIOR_SD)
                - 0.5 * y.length * Math.log(2 * Math.PI);
    }
}
