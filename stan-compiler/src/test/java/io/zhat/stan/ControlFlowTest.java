package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.stan.graph.Nodes;
import io.zhat.stan.graph.Op;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops, indexes, sizes and messages that the parameters decide. */
class ControlFlowTest {
    private static final String SEARCH_BESIDE_RECURSION = """
            functions {
              real root(real a) {
                real r = 1;
                while (abs(r * r - a) > 1e-12) r = (r + a / r) / 2;
                return r;
              }
            }
            data { int N; int<lower=0, upper=1> search; }
            parameters { real<lower=0> a; real b; }
            model {
              vector[N] level;
              if (N > 0) {
                level[1] = search ? root(a) : sqrt(a);
                for (n in 2:N) level[n] = 0.9 * level[n - 1] + b * sin(n);
              }
              level ~ normal(1, 10);
              a ~ lognormal(0, 1);
            }""";

    /** The normalising series of the Conway-Maxwell-Poisson distribution, for each of 10 rows. */
    private static final String SERIES = """
            functions {
              real log_term(int k, real log_rate, real nu) { return k * log_rate - nu * lgamma(k + 1); }
              real log_series(real log_rate, real nu) { %s }
            }
            parameters { real a; real<lower=0> nu; }
            model { for (n in 1:10) target += log_series(a + n / 10.0, nu); }""";

    @Test
    void aShortSearchLeavesTheRecursionBesideItCompiled() {
        StanModel searching = Programs.model(SEARCH_BESIDE_RECURSION, "{\"N\": 1000, \"search\": 1}");
        StanModel direct = Programs.model(SEARCH_BESIDE_RECURSION, "{\"N\": 1000, \"search\": 0}");
        for (StanModel model : List.of(searching, direct)) {
            double[] gradient = new double[2];
            assertThat(model.newDensity().logDensity(new double[] {0.5, 0.3}, gradient))
                    .isCloseTo(-3227.7550338140154, within(1e-9));
            assertThat(gradient).containsExactly(new double[] {-0.480842, -1.802894}, within(1e-6));
        }
        assertThat(widestOperator(searching)).isLessThan(12);
        assertThat(searching.gradientCost()).isLessThan(2 * direct.gradientCost());
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
                vector[10000] terms;
                int k = 1;
                if (nu > 100) reject("nu is ", nu);
                terms[1] = 0;
                while (terms[k] > -40) { terms[k + 1] = log_term(k, log_rate, nu); k += 1; }
                return log_sum_exp(terms[1:k]);""", """
                real total = 0;
                for (k in 1:10000) {
                  real term = log_term(k, log_rate, nu);
                  total = log_sum_exp(total, term);
                  if (term < -40) break;
                }
                return total;""", """
                real total = 1;
                int k = 0;
                while (1) {
                  k += 1;
                  total += exp(log_term(k, log_rate, nu));
                  if (log_term(k, log_rate, nu) < -40) return log(total);
                }
                return not_a_number();""", """
                int count = 1;
                while (log_term(count, log_rate, nu) > -40) count += 1;
                vector[count + 1] terms;
                for (k in 0:count) terms[k + 1] = log_term(k, log_rate, nu);
                return log_sum_exp(terms);"""})
    void aSeriesIsSummedWithoutTheEvaluatorOnceItsLengthsHaveOccurred(String body) {
        StanModel model = Programs.model(SERIES.replace("%s", body));
        Density density = model.newDensity();
        double[] gradient = new double[2];
        for (double[] point : new double[][] {{0.3, 0.2}, {-1, -0.5}, {1, 0}, {0.3, 0.2}}) {
            double nu = Math.exp(point[1]);
            double[] expected = {point[1], 0, 1};
            for (int n = 1; n <= 10; n++) {
                double[] sums = new double[3];
                for (int k = 0; k < 300; k++) {
                    double term = Math.exp(k * (point[0] + n / 10.0) - nu * Gamma.logGamma(k + 1));
                    sums[0] += term;
                    sums[1] += term * k;
                    sums[2] -= term * nu * Gamma.logGamma(k + 1);
                }
                expected[0] += Math.log(sums[0]);
                expected[1] += sums[1] / sums[0];
                expected[2] += sums[2] / sums[0];
            }
            assertThat(new double[] {density.logDensity(point, gradient), gradient[0], gradient[1]})
                    .containsExactly(expected, within(1e-9));
        }
        assertThat(widestOperator(model)).isLessThan(12);
        // The evaluator would allocate for every term.
        double[] point = {1, 0};
        assertThat(allocated(() -> density.logDensity(point, gradient))).isLessThan(1000);
    }

    @Test
    void aLoopWithinALoopOverRowsIsHandedOnlyItsRow() {
        StanModel model = Programs.model("""
                transformed data { array[300] int g; for (n in 1:300) g[n] = 301 - n; }
                parameters { real x; }
                model {
                  vector[300] square = linspaced_vector(300, 1, 300) * x;
                  vector[300] root = rep_vector(1, 300);
                  for (n in 1:300)
                    while (abs(root[n] ^ 2 - square[g[n]]) > 1e-11) root[n] = (root[n] + square[g[n]] / root[n]) / 2;
                  target += root[1] + 10 * root[300];
                }""");
        double[] gradient = new double[1];
        assertThat(model.newDensity().logDensity(new double[] {3}, gradient))
                .isCloseTo(30 + 10 * Math.sqrt(3), within(1e-9));
        assertThat(gradient[0]).isCloseTo(5 + 5 / Math.sqrt(3), within(1e-9));
        assertThat(widestOperator(model)).isLessThan(12);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "target += v[k] * x;",
                "target += linspaced_vector(20, 1, 40)[k] * x;",
                "target += (v * v')[k, 21 - k] + sum((v * v')[2:3, k]) + sum(v[{k, 1, k}] .* v[1:3]);",
                "v[k] = x ^ 3; target += dot_self(v);",
                "target += sum(v[2:k]);",
                "array[2] tuple(real, vector[2]) t = {(x, v[1:2]), (2, v[3:4])}; target += t[1 + (x > 0)].2[2];",
                "complex_vector[20] z = to_complex(v, sin(v)); while (abs(z[k]) > 0.01) z[k] *= 0.5 + 0.1i; target += get_imag(z[k]);",
                "for (i in 1:k) target += v[i] ^ 2;",
                "target += dot_product(v[sort_indices_asc(sin(v))], v) + sort_asc(cos(v))[3];",
                "target += sum(x > 0 ? v[1:2] : v) + sum(some(v, x));",
                "target += halve(exp(3 * x)) + halve(5);",
                "for (i in 1:3) { int j = 1; while (v[j] ^ 2 < i) { if (j == 20) break; j += 1; } target += v[j]; }",
                "for (i in 1:9) { for (j in 1:k) if (j * i > 30) { target += x; break; } if (k < i) continue; target += x; }",
                "real y = exp(x); while (y < 50) { real z = y; while (z > 1) z /= 3; y += z + 1; } target += y;",
                "target += x; { real y = 0; while (y < k) { y += 1; target += 0.1 * target(); } }",
                "real y = 0; while (counted_lp(y) < k) y += 1 + square(x);",
                "if (x > 0) { real y = log(x); while (y < 5) y += sqrt(x); target += y; } else target += v[k];",
                "target += reduce_sum(partial, {1.0, 2, 3}, 1, x);",
                "target += ode_rk45(decay, [1]', 0, {0.5}, x)[1, 1];",
                "target += ode_bdf(decay, [1]', 0, {0.5}, x)[1, 1];",
                "real y = 0; while (y < x + 2) y += 1; target += sqrt((y - y) * x) + y * x;",
                "real y = 0; while (y < 6) y += 1e-4 * (1 + square(x)); target += y;"
            })
    void compiledCodeAgreesWithTheEvaluator(String statements) {
        StanModel model = Programs.model("""
                functions {
                  real halve(real y) { return y < 1 ? y : 1.5 * halve(y / 2); }
                  vector some(vector v, real x) { if (x > 0.5) return v[1:3]; return v[2:9]; }
                  real counted_lp(real y) { target += sin(y); return y; }
                  real partial(array[] real w, int from, int to, real x) { return halve(sum(w) * exp(x)); }
                  vector decay(real t, vector y, real x) { real r = exp(x); while (r > 1) r /= 2; return -halve(9 * r) * y; }
                }
                parameters { real x; }
                model {
                  vector[20] v = linspaced_vector(20, 0.1, 2) * x + 0.3;
                  int k = to_int(1 + 20 * inv_logit(x));
                """ + statements + "}");
        Density density = model.newDensity();
        for (double x : new double[] {0.7, -1.3, 2.1, -0.2, 0.71}) {
            double[] gradient = new double[1];
            double[] actual = {density.logDensity(new double[] {x}, gradient), gradient[0]};
            assertThat(actual[0]).isFinite();
            assertThat(actual).containsExactly(Programs.evaluate(model, new double[] {x}), within(1e-8));
        }
    }

    @Test
    void aVectorThatEachRowUpdatesDoesNotCostTheSquareOfTheRows() {
        StanModel model = Programs.model("""
                parameters { real x; }
                transformed parameters {
                  vector[3000] bins = rep_vector(0, 3000);
                  for (n in 1:3000) bins[to_int(1 + n * inv_logit(x))] += x;
                }
                model { target += dot_self(bins); }""");
        assertThat(model.compilation().bound.traceDensity(true).graph().nodes().size())
                .isLessThan(20_000);
        // Rows 1 to 3000 fall in bins 1 to 1501: one in the first and in the last, and two in each between.
        double x = 1e-9;
        double[] gradient = new double[1];
        model.newDensity().logDensity(new double[] {x}, gradient);
        assertThat(gradient[0] / x).isCloseTo(2 * (2 + 4 * 1499), within(1e-6));
        assertThat(Arrays.copyOf(Programs.draw(model, x), 4)).containsExactly(x, x, 2 * x, 2 * x);
    }

    @Test
    void resultsDoNotDependOnThePointsThatCameBeforeOrOnOtherThreads() {
        String program = SERIES.replace("%s", """
                real total = 0;
                int k = 1;
                while (log_term(k, log_rate, nu) > -40) { total = log_sum_exp(total, log_term(k, log_rate, nu)); k += 1; }
                return total;""");
        Random random = new Random(1);
        List<double[]> points = IntStream.range(0, 12)
                .mapToObj(i -> random.doubles(2, -0.7, 0.7).toArray())
                .toList();
        StanModel shared = Programs.model(program);
        assertThat(points.parallelStream().map(point -> bits(shared, point)).toList())
                .isEqualTo(points.stream()
                        .map(point -> bits(Programs.model(program), point))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "target += {1, 2, 3}[to_int(x)];",
                "target += linspaced_vector(20, 1, 2)[to_int(5 * x)];",
                "vector[3] v; v[to_int(x)] = 1;",
                "real y = x; while (y > 0) { y -= 1; if (y > 3) reject(\"too far\"); }",
                "if (x > 4) reject(\"too far\"); real y = 1; while (y > 0) y -= 4.5 - x;",
                "if (x > 4) reject(\"too far\"); if (x > 4.5) fatal_error(\"not reached\");"
            })
    void aRejectionStopsWhatComesAfterIt(String statements) {
        Density density = Programs.model("parameters { real x; } model { " + statements + " }")
                .newDensity();
        for (int repeat = 0; repeat < 2; repeat++) {
            assertThat(density.logDensity(new double[] {5})).isNaN();
            assertThat(density.logDensity(new double[] {2})).isFinite();
        }
    }

    @Test
    void printsAppearOnceAndInOrderAndLeaveTheirLoopCompiled() {
        StanModel model = Programs.model("""
                parameters { real x; }
                model {
                  vector[500] v = linspaced_vector(500, 1, 500) * x;
                  for (n in 1:500) { if (n <= 2 || v[n] > 998) print("v[", n, "] = ", v[n]); target += -v[n]; }
                  real y = x;
                  while (y > 1) { print("y = ", [y]); y /= 1.6; }
                  if (x > 3) reject("too far");
                  print("done");
                }""");
        assertThat(widestOperator(model)).isLessThan(12);
        Density density = model.newDensity();
        double[] gradient = new double[1];
        for (int repeat = 0; repeat < 2; repeat++) {
            assertThat(printed(() -> density.logDensity(new double[] {2}, gradient)))
                    .containsExactly("v[1] = 2", "v[2] = 4", "v[500] = 1000", "y = [2]", "y = [1.25]", "done");
            assertThat(gradient).containsExactly(-125_250);
        }
        assertThat(printed(() -> density.logDensity(new double[] {4}))).doesNotContain("done");
    }

    @Test
    void aRejectionSamplerDrawsAfreshForEachRow() {
        double[] draws = Programs.draw(Programs.model("""
                parameters { real m; }
                generated quantities {
                  vector[2000] y;
                  for (n in 1:2000) { y[n] = normal_rng(m, 1); while (y[n] < m) y[n] = normal_rng(m, 1); }
                }"""), 0);
        assertThat(draws).doesNotHaveDuplicates();
        // The mean of a half normal, within 4 standard errors.
        assertThat(Arrays.stream(draws).sum() / 2000)
                .isCloseTo(Math.sqrt(2 / Math.PI), within(4 * Math.sqrt((1 - 2 / Math.PI) / 2000)));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            int n = 5; for (i in 1:n) { n -= 1; target += x; } => 6
            int n = 2; for (i in 1:n) { if (n < 7) n += 1; target += x; } => 14
            int n = 1; for (i in n:3) { n = 9; target += x; } => 6
            int n = 9; for (i in 1:n) { if (i > x) n = 4; target += x; } => 8
            array[2] int n = {9, 0}; for (i in 1:n[1]) { n[1] = 2; target += x; } => 4
            matrix[1, 2] m = [[x, 1]]; for (e in m) { m[1, 2] = 5; target += e; } => 7
            vector[2] v = [x, 1]'; for (e in 2 * v) { v[2] = 5; target += e; } => 14
            """)
    void aLoopSeesWhatItsBodyDoesToItsBound(String statements, double expected) {
        StanModel model = Programs.model("parameters { real x; } model { " + statements + " }");
        assertThat(model.newDensity().logDensity(new double[] {2})).isEqualTo(expected);
        assertThat(Programs.evaluate(model, new double[] {2})[0]).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            int k = 0; while (k < 10) k *= 2; => leaves every variable as it was
            int k = 0; while (k < 10) k = (k + 1) % 3; => 3 iterations leave every variable as it was
            int k = 0; while (k < 10) target += x; => changes nothing in its condition
            real s = x; while (s > 0) s *= 1.0; => leaves every variable as it was
            real s = x; while (s > 0) s += 1; => has not ended after 1,000,000 iterations
            """)
    void anEndlessLoopEndsTheRunWithItsPlace(String statements, String message) {
        assertThatThrownBy(() -> Programs.model("parameters { real x; }\nmodel { " + statements + " }")
                        .newDensity()
                        .logDensity(new double[] {2}))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("model.stan:2:")
                .hasMessageContaining(message);
    }

    /** Returns the most inputs and outputs of an operator, which is all of the density that runs outside its loops. */
    private static int widestOperator(StanModel model) {
        Nodes nodes = model.compilation().bound.traceDensity(true).graph().nodes();
        return IntStream.range(0, nodes.size())
                .filter(node -> nodes.op(node).kind() == Op.Kind.APPLY)
                .map(node ->
                        Math.max(nodes.arity(node), nodes.op(node).operator().outputs()))
                .max()
                .orElseThrow();
    }

    private static List<Double> bits(StanModel model, double[] point) {
        double[] gradient = new double[2];
        return List.of(model.newDensity().logDensity(point, gradient), gradient[0], gradient[1]);
    }

    private static long allocated(Runnable action) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        action.run();
        long before = threads.getCurrentThreadAllocatedBytes();
        action.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    private static List<String> printed(Runnable action) {
        PrintStream original = System.err;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        System.setErr(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        try {
            action.run();
        } finally {
            System.setErr(original);
        }
        return bytes.toString(StandardCharsets.UTF_8).lines().toList();
    }
}
