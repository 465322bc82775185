package io.zhat.stan.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.api.Estimate;
import io.zhat.api.Estimation;
import io.zhat.api.Evidence;
import io.zhat.api.Fit;
import io.zhat.api.Laplace;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.diagnostics.Summary;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.rows.Passes;
import io.zhat.rows.ShortTable;
import io.zhat.rows.TallModel;
import io.zhat.stan.api.Stan;
import io.zhat.surrogate.Subsamples;
import io.zhat.surrogate.Surrogate;
import io.zhat.surrogate.SurrogateSettings;
import io.zhat.task.ThreadRunner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;

/** Whole runs on sharded rows, against closed forms and quadrature. Tolerances are four standard errors. */
class TallRunsTest {
    /** More than one block, and more than a subsample. */
    private static final int ROWS = 70_000;

    private static final int GROUPS = 20;
    private static final int[] GROUP =
            IntStream.range(0, ROWS).map(n -> 1 + n % GROUPS).toArray();

    /** About 35 events in each group: few enough that a normal likelihood is visibly wrong. */
    private static final int[] EVENTS = new PoissonDistribution(new Well19937c(1), 0.01, 1e-12, 100).sample(ROWS);

    private static final Model RATES = Stan.source("""
                    data { int N; int J; array[N] int g; array[N] int y; }
                    parameters { vector<lower=0>[J] rate; }
                    model { rate ~ gamma(2, 100); y ~ poisson(rate[g]); }
                    generated quantities {
                      real total = sum(rate);
                      array[N] int again = poisson_rng(rate[g]);
                    }
                    """)
            .data("J", GROUPS)
            .data("g", GROUP)
            .data("y", EVENTS)
            .sharded(true)
            .compile();

    /** The rate of each gamma posterior. */
    private static final double EXPOSURE = 100 + (double) ROWS / GROUPS;

    private static final double[] Y = new Random(2).doubles(ROWS, 0, 2).toArray();

    private static final SurrogateSettings FITTING = new SurrogateSettings(List.of(), 1, 1, false);

    private static Zhat zhat(int threads) {
        return Zhat.onThreads(threads).withSeed(1);
    }

    /** Returns the shape of a group's gamma posterior. */
    private static double shape(int group) {
        return 2
                + IntStream.range(0, ROWS)
                        .filter(n -> GROUP[n] == group)
                        .map(n -> EVENTS[n])
                        .sum();
    }

    private static double logZOfRates() {
        return IntStream.rangeClosed(1, GROUPS)
                        .mapToDouble(j -> 2 * Math.log(100) + Gamma.logGamma(shape(j)) - shape(j) * Math.log(EXPOSURE))
                        .sum()
                - Arrays.stream(EVENTS).mapToDouble(y -> Gamma.logGamma(y + 1)).sum();
    }

    private static double totalRate() {
        return IntStream.rangeClosed(1, GROUPS)
                .mapToDouble(j -> shape(j) / EXPOSURE)
                .sum();
    }

    private static void assertClose(Estimate found, double exact, double mostError) {
        assertThat(found.standardError()).isBetween(Double.MIN_VALUE, mostError);
        assertThat(found.value()).isCloseTo(exact, within(4 * found.standardError()));
    }

    private static Model normal(String mean, String parameters, String priors) {
        return Stan.source("data { int N; vector[N] y; array[N] int g; } parameters { " + parameters + " } model { "
                        + priors + " y ~ normal(" + mean + ", 1); }")
                .data("y", Y)
                .data("g", Arrays.stream(GROUP).map(j -> 1 + j % 4).toArray())
                .sharded(true)
                .compile();
    }

    /** Returns the log likelihood of all of Y, each with this mean and a spread of 1. */
    private static double logLikelihood(double mean) {
        double average = Arrays.stream(Y).average().orElseThrow();
        double squares =
                Arrays.stream(Y).map(y -> (y - average) * (y - average)).sum();
        return -0.5 * (ROWS * Math.log(2 * Math.PI) + squares + ROWS * Math.pow(mean - average, 2));
    }

    @Test
    void evidenceIsCorrectedByAllRows() {
        Evidence evidence = zhat(1).evidence(RATES, Estimation.automatic().targetSe(0.02));
        assertThat(evidence.isReliable()).as("%s", evidence.warnings()).isTrue();
        assertClose(evidence.logZ(), logZOfRates(), 0.02);
    }

    /** The surrogate alone is off by half an event in each group, which is over five of these standard errors. */
    @Test
    void chainsHaveTheExactPosteriorAndTheSameBitsOnAnyThreads() {
        Fit fit = zhat(2).sample(RATES, Sampling.nuts().draws(300));
        assertClose(fit.mean("total"), totalRate(), fit.summary("total").sd() / 15);
        assertThat(fit.summaries()).extracting(Summary::variable).doesNotContain("again");
        Fit shorter = zhat(1).sample(RATES, Sampling.nuts().draws(30));
        assertThat(shorter.draws("total"))
                .startsWith(Arrays.copyOf(fit.draws("total"), 30))
                .endsWith(Arrays.copyOfRange(fit.draws("total"), 900, 930));
    }

    @Test
    void weightedDrawsHaveTheExactPosterior() {
        Fit fit = zhat(1).sample(RATES, Sampling.importance().draws(250));
        assertClose(fit.mean("total"), totalRate(), fit.summary("total").sd() / 15);
    }

    @Test
    void laplaceHasTheModeAndTheCurvatureOfAllRows() {
        Laplace laplace = zhat(1).laplace(RATES);
        double sd = Math.sqrt(shape(1) - 1) / EXPOSURE;
        assertThat(laplace.mode("rate[1]")).isCloseTo((shape(1) - 1) / EXPOSURE, within(1e-3 * sd));
        assertThat(laplace.sd("rate[1]")).isCloseTo(sd, within(1e-3 * sd));
        assertClose(laplace.checkedLogZ(), logZOfRates(), 0.03);
    }

    @Test
    void bothOfTwoModesCount() {
        Evidence evidence = zhat(1).evidence(
                        normal("square(a)", "real a;", "a ~ normal(0.3, 1);"),
                        Estimation.automatic().targetSe(0.03));
        // Each mode's likelihood is normal in a^2, so narrow that the prior and the Jacobian are constant across it.
        double top = Arrays.stream(Y).average().orElseThrow();
        double root = Math.sqrt(top);
        double prior = Math.exp(-0.5 * Math.pow(root - 0.3, 2)) + Math.exp(-0.5 * Math.pow(root + 0.3, 2));
        assertThat(evidence.isReliable()).as("%s", evidence.warnings()).isTrue();
        assertClose(evidence.logZ(), logLikelihood(top) + Math.log(prior / (2 * root * Math.sqrt(ROWS))), 0.03);
    }

    @Test
    void aMethodThatNoSurrogateSteersRunsInLockstep() {
        Model model = normal("a", "real a;", "");
        Passes passes = ((TallModel) model).passes();
        Fit fit = zhat(2).sample(model, Sampling.slice().warmup(30).draws(100));
        assertClose(fit.mean("a"), Arrays.stream(Y).average().orElseThrow(), 0.1 / Math.sqrt(ROWS));
        assertThat(passes.points()).as("four chains share most passes").isGreaterThan(3 * passes.count());
    }

    @Test
    void aBatchOfPointsTakesOnePass() {
        TallModel model = (TallModel) normal("a", "real a;", "a ~ uniform(0, 2);");
        double[][] points = {{0.5}, {3}, {1}, {1.5}};
        double[] results = new double[points.length];
        model.newDensity().logDensities(i -> i == 2 ? null : points[i], results);
        assertThat(model.passes().count()).isEqualTo(1);
        assertThat(new double[] {results[1], results[2]}).containsOnly(Double.NEGATIVE_INFINITY);
        assertThat(results[0]).isCloseTo(logLikelihood(0.5) - Math.log(2), within(1e-7));
        assertThat(results[3]).isCloseTo(logLikelihood(1.5) - Math.log(2), within(1e-7));
    }

    @Test
    void threadsWithinAChainChangeNoBit() {
        double[] y = Arrays.copyOf(Y, Subsamples.ROWS);
        Stan program = Stan.source("""
                        data { int N; vector[N] y; } parameters { real a; }
                        model { y ~ normal(sinh(asinh(a + y)) - y, 1); }
                        """).data("y", y);
        TallModel model = (TallModel) program.sharded(true).compile();
        assertThat(ShortTable.of(model.model(), model.passes().subsample(1, 0), 3)
                        .threads())
                .isEqualTo(3);
        Sampling chain = Sampling.nuts().chains(1).warmup(50).draws(100);
        Fit fit = zhat(1).sample(model, chain.threadsPerChain(3));
        assertClose(fit.mean("a"), Arrays.stream(y).average().orElseThrow(), 0.3 / Math.sqrt(y.length));
        assertThat(zhat(1).sample(model, chain).draws("a")).isEqualTo(fit.draws("a"));
        assertThatThrownBy(() -> zhat(1).sample(program.compile(), chain.threadsPerChain(3)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("must be sharded");
    }

    @Test
    void aLikelihoodWithAWallGetsNoSurrogate() {
        TallModel model =
                (TallModel) Stan.source("""
                        data { int N; vector[N] y; } parameters { real<lower=0> top; }
                        model { top ~ lognormal(1, 1); y ~ uniform(0, top); }
                        """).data("y", Y).sharded(true).compile();
        List<String> reasons = new ArrayList<>();
        Passes passes = model.passes();
        assertThat(Surrogate.fit(
                        passes, new Subsamples(passes, 1), new ThreadRunner(1), FITTING, done -> {}, reasons::add))
                .isEmpty();
        assertThat(reasons).hasSize(1);
        int first =
                IntStream.range(0, ROWS).filter(n -> Y[n] > 1.999).findFirst().orElseThrow();
        assertThat(model.explain(new double[] {Math.log(1.999)}).orElseThrow()).contains("row " + (first + 1) + ":");
    }

    @Test
    void theNarrowRidgeOfANonCentredModelGetsAnExactSurrogate() {
        Passes passes = ((TallModel) normal(
                        "mu + (tau * z)[g]",
                        "real mu; real<lower=0> tau; vector[4] z;",
                        "mu ~ normal(0, 1); tau ~ lognormal(0, 0.3); z ~ std_normal();"))
                .passes();
        Surrogate surrogate = Surrogate.fit(
                        passes, new Subsamples(passes, 1), new ThreadRunner(1), FITTING, done -> {}, why -> {})
                .orElseThrow();
        assertThat(surrogate.spread()).isLessThan(0.01);
        assertThat(surrogate.modes()).isEqualTo(1);
    }

    @Test
    void theDigestOfTheObservationsIgnoresTheModelButNotTheirValues() {
        Optional<String> digest = normal("a", "real a;", "").observationsDigest();
        Stan mixture = Stan.source("""
                        data { int N; vector[N] v; } parameters { real a; }
                        model { for (n in 1:N) target += log_mix(0.5, normal_lpdf(v[n] | a, 1), cauchy_lpdf(v[n] | a, 1)); }
                        """).sharded(true);
        double[] other = Y.clone();
        other[ROWS - 1] += 1;
        assertThat(digest)
                .isPresent()
                .isEqualTo(mixture.data("v", Y).compile().observationsDigest())
                .isNotEqualTo(mixture.data("v", other).compile().observationsDigest());
    }
}
