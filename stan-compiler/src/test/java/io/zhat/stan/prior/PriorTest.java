package io.zhat.stan.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Density;
import io.zhat.model.Prior;
import io.zhat.random.RandomStream;
import io.zhat.stan.Programs;
import io.zhat.stan.StanModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The reference that the compiler derives: its draws follow its density, and that integrates to one. */
class PriorTest {
    private static final int DRAWS = 4000;

    /** Parameters, then statements that make a normalised prior of them. */
    static Stream<Arguments> properPriors() {
        return """
                real x; => x ~ student_t(4, 1, 2);
                real<lower=0> x; => x ~ normal(0, 2) T[0, ];
                real<lower=0> x; => target += cauchy_lpdf(x | 0, 2) + log(2);
                real<upper=-6> x; => x ~ std_normal() T[, -6];
                real<lower=9, upper=9.5> x; => x ~ std_normal() T[9, 9.5];
                real<lower=0, upper=1> x; => ;
                real<lower=2, upper=5> x; => x ~ uniform(2, 5);
                real m; real<lower=0> s; vector<offset=m, multiplier=s>[2] x; => x ~ normal(m, s); s ~ gamma(6, 6); m ~ std_normal();
                real m; real<lower=m> x; => m ~ std_normal(); x ~ normal(0, 2); target += -normal_lccdf(m | 0, 2);
                vector[3] x; => x[2:3] ~ normal(x[1:2], 1); x[1] ~ logistic(0, 1);
                matrix<lower=0>[2, 2] x; => for (i in 1:2) x[i] ~ gamma(3 * i, [1, 4]);
                matrix[1, 2] x; => to_vector(x) ~ normal([0, 5], 1);
                ordered[3] x; => x ~ normal(0, 2); target += lgamma(4);
                positive_ordered[2] x; => x ~ normal(0, 1); target += log(2) + 2 * log(2);
                ordered[2] x; => x[1] ~ std_normal(); x[2] ~ normal(x[1], 1) T[x[1], ];
                simplex[3] x; => x ~ dirichlet([2, 3, 4]');
                array[2] simplex[2] x; => x ~ dirichlet([2, 3]');
                simplex[4] x; => target += lgamma(4);
                sum_to_zero_vector[3] x; => x ~ normal(0, 2); target += log(2 * sqrt(2 * pi()));
                unit_vector[3] x; => target += -log(4 * pi());
                corr_matrix[3] x; => x ~ lkj_corr(2);
                cholesky_factor_corr[3] x; => x ~ lkj_corr_cholesky(2);
                cov_matrix[2] x; => x ~ wishart(6, [[2, 1], [1, 2]]);
                cov_matrix[2] x; => x ~ inv_wishart(6, [[2, 1], [1, 2]]);
                cholesky_factor_cov[2] x; => x ~ wishart_cholesky(6, [[2, 0], [1, 1]]);
                cholesky_factor_cov[2] x; => x ~ inv_wishart_cholesky(6, [[2, 0], [1, 1]]);
                vector[2] x; => x ~ multi_normal_prec([1, 2]', [[2, 1], [1, 2]]);
                row_vector[2] x; => x ~ multi_student_t(8, [1, 2], [[2, 1], [1, 2]]);
                array[2] vector[2] x; corr_matrix[2] r; => x ~ multi_normal_cholesky([0, 1]', cholesky_decompose(r)); r ~ lkj_corr(6);
                """.lines().map(line -> Arguments.of((Object[]) line.split(" => ", 2)));
    }

    @ParameterizedTest
    @MethodSource("properPriors")
    void aModelThatIsOnlyAProperPriorHasEvidenceOne(String parameters, String statements) {
        StanModel model = model(parameters, statements);
        Prior prior = model.prior().orElseThrow();
        assertThat(model.evidenceWarnings()).isEmpty();
        assertThat(prior.isComplete()).isTrue();
        Density density = model.newDensity();
        assertIntegratesToOne(prior, at -> density.logDensity(at) - model.logAuxiliaryIntegral(), model.dimension());
        double[] point = new double[model.dimension()];
        prior.draw(RandomStream.of(2, "test", 0), point);
        double[] expected = new double[point.length];
        double[] gradient = new double[point.length];
        assertThat(prior.newDensity().logDensity(point, gradient))
                .isCloseTo(model.newDensity().logDensity(point, expected) - model.logAuxiliaryIntegral(), within(1e-9));
        assertThat(gradient).containsExactly(expected, within(1e-7));
    }

    @Test
    void aFlatCholeskyFactorHasTheVolumeOfItsBalls() {
        // The rows below the first are free in an interval of length 2 and in a disc of area pi.
        StanModel model = model("cholesky_factor_corr[3] x;", "target += -log(2 * pi());");
        Prior prior = model.prior().orElseThrow();
        assertThat(model.evidenceWarnings()).isEmpty();
        assertMeanIsOne(draws(prior, 3, DRAWS), model.newDensity(), prior.newDensity());
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            real a; real<lower=0> b; => 1 ~ normal(a, b);
            real a; real b; => a ~ normal(b, 1); b ~ normal(a / 2, 1);
            ordered[2] x; => x ~ normal([1, 0], 1);
            real a; real<lower=0> b; => while (target() < a) target += 1; b ~ normal(tanh(a), 1);
            """)
    void aReferenceIsNormalisedWhateverTheModelLacks(String parameters, String statements) {
        Prior prior = model(parameters, statements).prior().orElseThrow();
        // Z = E[narrow / prior] = 1 for any normalised density that is narrower than the reference.
        Density narrow = model("vector[2] x;", "x ~ normal(0, 0.7);").newDensity();
        assertMeanIsOne(draws(prior, 2, 10 * DRAWS), narrow, prior.newDensity());
    }

    @Test
    void theTestNoticesADensityThatDoesNotBelongToTheDraws() {
        Prior prior = model("real x;", "x ~ normal(0, 1);").prior().orElseThrow();
        assertThatThrownBy(() -> assertIntegratesToOne(
                        prior, model("real x;", "x ~ normal(0, 1.3);").newDensity(), 1))
                .isInstanceOf(AssertionError.class);
    }

    /**
     * For draws of a normalised q and any narrower normal g, the mean of g / q is 1. Normals in two places test the shape
     * of q as well. The tolerance is 4.5 standard errors.
     */
    private static void assertIntegratesToOne(Prior prior, Density density, int dimension) {
        List<double[]> draws = draws(prior, dimension, DRAWS);
        double[] centre = new double[dimension];
        double[] width = new double[dimension];
        for (int i = 0; i < dimension; i++) {
            int coordinate = i;
            double[] sorted = draws.stream()
                    .mapToDouble(draw -> draw[coordinate])
                    .sorted()
                    .toArray();
            centre[i] = sorted[DRAWS / 2];
            width[i] = (sorted[3 * DRAWS / 4] - sorted[DRAWS / 4]) / 3;
        }
        for (double shift : new double[] {0, 0.7}) {
            Density normal = point -> IntStream.range(0, dimension)
                    .mapToDouble(i -> -0.5 * Math.pow((point[i] - centre[i]) / width[i] - shift, 2)
                            - Math.log(width[i] * Math.sqrt(2 * Math.PI)))
                    .sum();
            assertMeanIsOne(draws, normal, density);
        }
    }

    private static void assertMeanIsOne(List<double[]> draws, Density numerator, Density denominator) {
        double[] ratios = draws.stream()
                .mapToDouble(draw -> Math.exp(numerator.logDensity(draw) - denominator.logDensity(draw)))
                .toArray();
        double mean = Arrays.stream(ratios).average().orElseThrow();
        double error = Math.sqrt(Arrays.stream(ratios)
                        .map(ratio -> (ratio - mean) * (ratio - mean))
                        .sum())
                / ratios.length;
        assertThat(error).isLessThan(0.12);
        assertThat(mean).isCloseTo(1, within(4.5 * error));
    }

    private static List<double[]> draws(Prior prior, int dimension, int count) {
        UniformRandomProvider random = RandomStream.of(1, "test", 0);
        List<double[]> draws =
                Stream.generate(() -> new double[dimension]).limit(count).toList();
        draws.forEach(point -> prior.draw(random, point));
        return draws;
    }

    private static StanModel model(String parameters, String statements) {
        return Programs.model("parameters {" + parameters + "} model {" + statements + "}");
    }
}
