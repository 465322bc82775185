package io.zhat.stan.library.univariate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.zhat.random.RandomStream;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.scalar.ScalarCall;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Puts each line of distributions.csv through every check. */
class DistributionsTest {
    private static final int DRAWS = 20_000;
    private static final double STANDARD_ERRORS = 4.5;

    /** One line: a distribution, its parameters, and the points at which to look. */
    record Line(UnivariateDistribution distribution, String parameters, List<Double> listed, double firstLogDensity) {
        static Line parse(String text) {
            String[] fields = text.split(",", -1);
            return new Line(
                    Distributions.named(fields[0]).orElseThrow(),
                    fields[1],
                    ScalarCall.of("", fields[2]).arguments(),
                    Double.parseDouble(fields[3]));
        }

        double[] points() {
            return listed.stream().mapToDouble(y -> y).sorted().toArray();
        }

        Real[] reals() {
            return ScalarCall.of("", parameters).arguments().stream()
                    .map(Real::of)
                    .toArray(Real[]::new);
        }

        ScalarCall call(String suffix, double y) {
            return ScalarCall.of(
                    distribution.name() + suffix,
                    (distribution.isDiscrete() ? Integer.toString((int) y) : Double.toString(y)) + " " + parameters);
        }

        String densitySuffix() {
            return distribution.isDiscrete() ? "_lpmf" : "_lpdf";
        }

        List<String> suffixes() {
            return distribution.hasTails() ? List.of(densitySuffix(), "_lcdf", "_lccdf") : List.of(densitySuffix());
        }

        /** Returns the log mass of each piece into which the points cut the support, from the density alone. */
        double[] logMasses() {
            double[] points = points();
            double lower = distribution.lower(reals()).value() - (distribution.isDiscrete() ? 1 : 0);
            double upper = distribution.upper(reals()).value();
            return IntStream.rangeClosed(0, points.length)
                    .mapToDouble(i -> logMass(i == 0 ? lower : points[i - 1], i == points.length ? upper : points[i]))
                    .toArray();
        }

        private double logMass(double above, double atMost) {
            Value[] values = Arrays.stream(reals()).map(Value::of).toArray(Value[]::new);
            DoubleUnaryOperator logDensity =
                    y -> distribution.logDensity(Value.of(y), values).value();
            if (!distribution.isDiscrete()) {
                return Quadrature.logIntegral(logDensity, above, atMost);
            }
            // A power law cannot be summed to its end, so its own tail takes over well past the last point.
            double last = Double.isInfinite(atMost) ? 2 * above + 100 : atMost;
            double rest = last < atMost && distribution.hasTails()
                    ? call("_lccdf", last).value()
                    : Double.NEGATIVE_INFINITY;
            return IntStream.rangeClosed((int) above + 1, (int) last)
                    .asDoubleStream()
                    .map(logDensity)
                    .reduce(rest, Quadrature::logAdd);
        }

        @Override
        public String toString() {
            return distribution.name() + "(" + parameters + ")";
        }
    }

    static List<Line> lines() throws IOException {
        try (InputStream table =
                Objects.requireNonNull(DistributionsTest.class.getResourceAsStream("distributions.csv"))) {
            return new String(table.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(text -> !text.startsWith("#"))
                    .map(Line::parse)
                    .toList();
        }
    }

    @Test
    void everyDistributionHasALine() throws IOException {
        List<UnivariateDistribution> tested =
                lines().stream().map(Line::distribution).toList();
        assertThat(Distributions.all())
                .filteredOn(distribution -> !tested.contains(distribution))
                .as("only the Wiener distribution, whose mass is not 1, is tested elsewhere")
                .extracting(UnivariateDistribution::name)
                .containsOnly("wiener");
    }

    @ParameterizedTest
    @MethodSource("lines")
    void theDensityIsTheKnownOneAndItsIntegralsAreTheTails(Line line) {
        assertThat(line.call(line.densitySuffix(), line.listed().get(0)).value())
                .isCloseTo(line.firstLogDensity(), within(1e-10));
        double[] masses = line.logMasses();
        assertThat(logSum(masses, 0, masses.length)).as("log of the total mass").isCloseTo(0, within(1e-10));
        for (int i = 0; i < masses.length - 1 && line.distribution().hasTails(); i++) {
            double y = line.points()[i];
            double lower = logSum(masses, 0, i + 1);
            double upper = logSum(masses, i + 1, masses.length);
            // The larger tail follows from the smaller one, and must be right to as many digits.
            assertLogTail(line.call("_lcdf", y), lower < upper ? lower : Math.log1p(-Math.exp(upper)));
            assertLogTail(line.call("_lccdf", y), lower < upper ? Math.log1p(-Math.exp(lower)) : upper);
            assertThat(line.call("_cdf", y).value()).isCloseTo(Math.exp(lower), within(1e-9));
        }
    }

    @ParameterizedTest
    @MethodSource("lines")
    void derivativesAgreeWithDifferences(Line line) {
        for (String suffix : line.suffixes()) {
            for (double y : line.points()) {
                ScalarCall call = line.call(suffix, y);
                double value = call.value();
                if (Double.isInfinite(value) || call.reals().length == 0) {
                    continue;
                }
                for (ScalarCall.Mode mode : ScalarCall.Mode.values()) {
                    ScalarCall.Result result = call.run(mode);
                    assertThat(result.value())
                            .as(call + " " + mode)
                            .isCloseTo(value, within(1e-11 * (1 + Math.abs(value))));
                    for (int i = 0; i < call.reals().length; i++) {
                        double step = 1e-6 * (call.reals()[i] == 0 ? 1 : Math.abs(call.reals()[i]));
                        double difference = call.difference(i, step);
                        double rounding = 1e-14
                                * (1
                                        + Math.abs(value)
                                        + Arrays.stream(call.reals())
                                                .map(Math::abs)
                                                .skip(1)
                                                .sum())
                                / step;
                        assertThat(result.slopes().get(i))
                                .as(call + " " + mode + " slope " + i)
                                .isCloseTo(difference, within(1e-6 * Math.abs(difference) + rounding));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("withSamplers")
    void drawsFollowTheDistribution(Line line) {
        UnivariateDistribution distribution = line.distribution();
        UniformRandomProvider random = RandomStream.of(1, line.toString(), 0);
        double[] parameters = Real.values(line.reals());
        double[] draws = DoubleStream.generate(() -> distribution.sample(random, parameters))
                .limit(DRAWS)
                .sorted()
                .toArray();
        double[] masses = line.logMasses();
        for (int i = 0; i < masses.length - 1; i++) {
            assertShare(draws, line.points()[i], Math.exp(logSum(masses, 0, i + 1)));
        }
        for (int i = DRAWS / 20; i < DRAWS && distribution.hasTails(); i += DRAWS / 20) {
            assertShare(draws, draws[i], line.call("_cdf", draws[i]).value());
        }
    }

    @ParameterizedTest
    @MethodSource("lines")
    void aVectorisedCallIsTheSumOfItsRows(Line line) {
        double[] points = line.points();
        for (String suffix : line.suffixes()) {
            ScalarCall first = line.call(suffix, line.listed().get(0));
            // Each bit of the mask makes one argument an array.
            for (int mask = 1; mask < 1 << first.types().size(); mask++) {
                List<Type> types = new ArrayList<>();
                List<Value> values = new ArrayList<>();
                for (int i = 0; i < first.types().size(); i++) {
                    int axes = (mask >> i) & 1;
                    types.add(first.types().get(i).array(axes));
                    double argument = first.arguments().get(i);
                    values.add(
                            axes == 0
                                    ? Value.of(argument)
                                    : i == 0
                                            ? Value.constants(points, points.length)
                                            : Value.filled(argument, points.length));
                }
                double expected = mask % 2 == 0
                        ? points.length * first.value()
                        : Arrays.stream(points)
                                .map(y -> line.call(suffix, y).value())
                                .sum();
                assertThat(ScalarCall.apply(first.name(), types, values).real().value())
                        .as(first.name() + types)
                        .isCloseTo(expected, withinPercentage(1e-9));
            }
        }
    }

    static Stream<Line> withSamplers() throws IOException {
        return lines().stream().filter(line -> line.distribution().hasSampler());
    }

    private static void assertLogTail(ScalarCall call, double expected) {
        double tolerance = 1e-9 * Math.min(Math.abs(expected), 1 + 1e-3 * Math.abs(expected)) + Double.MIN_NORMAL;
        assertThat(call.value())
                .as(call.toString())
                .isCloseTo(expected, within(Double.isInfinite(expected) ? 0 : tolerance));
    }

    private static void assertShare(double[] draws, double y, double probability) {
        double count = (double) Arrays.stream(draws).filter(draw -> draw <= y).count();
        double standardError = Math.sqrt(DRAWS * Math.abs(probability * (1 - probability)));
        assertThat(count)
                .as("draws up to " + y)
                .isCloseTo(DRAWS * probability, within(STANDARD_ERRORS * standardError + 1));
    }

    private static double logSum(double[] logs, int from, int to) {
        return Arrays.stream(logs, from, to).reduce(Double.NEGATIVE_INFINITY, Quadrature::logAdd);
    }
}
