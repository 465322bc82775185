package io.zhat.benchmarks;

import static io.zhat.benchmarks.GeneratedProblem.logUniform;

import io.zhat.diagnostics.Samples;
import io.zhat.random.RandomStream;
import io.zhat.stan.api.Stan;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Likelihoods that are mixtures of normals, under a normal prior. Z is a sum of normal densities. */
final class NormalMixtures {
    private static final String PROGRAM = """
            data {
              int K; int D; real prior_sd;
              vector[K] log_weight; array[K] vector[D] centre; array[K] vector[D] scale;
            }
            parameters { vector[D] x; }
            model {
              x ~ normal(0, prior_sd);
              vector[K] terms = log_weight;
              for (k in 1:K) terms[k] += normal_lpdf(x | centre[k], scale[k]);
              target += log_sum_exp(terms);
            }
            """;

    private static final double PRIOR_SD = 5;

    /**
     * A mode that is nowhere the largest term is a needle in a haystack, which no method can promise to find. So one is
     * kept only if it is the largest at some of so many draws of the prior.
     */
    private static final int VISIBILITY_DRAWS = 5000;

    /** A normal term with independent coordinates, and its integral against the prior. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Hump(double[] centre, double[] scale, double mass) {
        double logWeight() {
            double[] wider =
                    Arrays.stream(scale).map(sd -> Math.hypot(sd, PRIOR_SD)).toArray();
            return Math.log(mass) - logNormal(new double[centre.length], wider);
        }

        double logNormal(double[] x, double[] sds) {
            double sum = 0;
            for (int i = 0; i < x.length; i++) {
                sum -= 0.5 * Math.pow((x[i] - centre[i]) / sds[i], 2) + Math.log(sds[i] * Math.sqrt(2 * Math.PI));
            }
            return sum;
        }
    }

    private NormalMixtures() {}

    /** Two to eight modes in 2 to 12 dimensions, whose widths and masses each differ up to thirtyfold. */
    static GeneratedProblem unequalScales(RandomStream random) {
        int dimension = random.nextInt(2, 13);
        List<Hump> humps;
        do {
            humps = visible(
                    Stream.generate(() -> hump(random, dimension, 0.05, 1.5))
                            .limit(random.nextInt(2, 9))
                            .toList(),
                    random);
        } while (humps.size() < 2);
        return problem(humps.size() + " modes in " + dimension + " dimensions", humps);
    }

    /**
     * A broad mode in 2 to 20 dimensions with a spike on it that is 5 to 20 times narrower and holds 20% to 99% of the
     * mass. The top of the broad mode lies at up to 1.5 times the distance at which the spike sinks into it.
     */
    static GeneratedProblem spike(RandomStream random) {
        int dimension = random.nextInt(2, 21);
        Hump broad = hump(random, dimension, 0.2, 1);
        double narrower = logUniform(random, 5, 20);
        double share = random.nextDouble(0.2, 0.99);
        double reach = Math.sqrt(2 * Math.log(narrower)) / narrower;
        double offset = random.nextDouble(1.5);
        double[] centre = new double[dimension];
        Arrays.setAll(centre, i -> broad.centre[i] + (random.nextBoolean() ? 1 : -1) * offset * reach * broad.scale[i]);
        Hump spike = new Hump(
                centre,
                Arrays.stream(broad.scale).map(sd -> sd / narrower).toArray(),
                broad.mass * share / (1 - share));
        return problem(
                String.format(
                        Locale.ROOT,
                        "spike in %d dimensions, %.0f times narrower, offset %.2f",
                        dimension,
                        narrower,
                        offset),
                List.of(broad, spike));
    }

    private static Hump hump(RandomStream random, int dimension, double narrowest, double widest) {
        double width = logUniform(random, narrowest, widest);
        return new Hump(
                priorDraw(random, dimension),
                DoubleStream.generate(() -> width * logUniform(random, 0.5, 2))
                        .limit(dimension)
                        .toArray(),
                logUniform(random, 1, 30));
    }

    private static double[] priorDraw(RandomStream random, int dimension) {
        return DoubleStream.generate(() -> PRIOR_SD * random.nextNormal())
                .limit(dimension)
                .toArray();
    }

    private static List<Hump> visible(List<Hump> humps, RandomStream random) {
        return Stream.generate(() -> priorDraw(random, humps.get(0).centre.length))
                .limit(VISIBILITY_DRAWS)
                .map(x -> Collections.max(
                        humps, Comparator.comparingDouble(hump -> hump.logWeight() + hump.logNormal(x, hump.scale))))
                .distinct()
                .toList();
    }

    private static GeneratedProblem problem(String description, List<Hump> humps) {
        Stan model = Stan.source(PROGRAM)
                .data("K", humps.size())
                .data("D", humps.get(0).centre.length)
                .data("prior_sd", PRIOR_SD)
                .data("log_weight", humps.stream().mapToDouble(Hump::logWeight).toArray())
                .data("centre", humps.stream().map(Hump::centre).toArray(double[][]::new))
                .data("scale", humps.stream().map(Hump::scale).toArray(double[][]::new));
        return new GeneratedProblem(
                description,
                model,
                Samples.logSumExp(
                        humps.stream().mapToDouble(hump -> Math.log(hump.mass)).toArray()));
    }
}
