package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.Sources;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The meaning of the language, against values worked out by hand from Stan's reference manual. */
class LanguageTest {
    private static final double LOG_SQRT_2_PI = 0.5 * Math.log(2 * Math.PI);

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '"', textBlock = """
            1 + 2 * 3 - 4 => 3
            -2 ^ 2 => -4
            2 ^ 3 ^ 2 => 512
            2 ^ -1 => 0.5
            7 / 2 => 3
            -7 / 2 => -3
            -7 %/% 2 => -3
            -7 % 3 => -1
            7 / 2.0 => 3.5
            2 * 7 %/% 2 => 6
            2 * 7 / 2 => 7
            1 / (-0) == 0 || 1 => NaN
            1 < 2 == 1 => 1
            !0 + !3 => 1
            1 || 0 && 0 => 1
            0 ? 1 : 0 ? 2 : 3 => 3
            (1 ? 1 : 2.5) / 2 => 0.5
            1 || {1}[2] => 1
            3 && 5 => 1
            1_000 + 1e2 + .5 + 2. => 1102.5
            -2147483647 - 1 => -2147483648
            [1, 2] * [3, 4]' => 11
            ([[1, 2], [3, 4]]')[1, 2] => 3
            [[1, 2], [3, 4]][2][1] => 3
            sum([[1, 2], [3, 4]][, 2]) => 6
            ([[2, 0], [0, 4]] \\ [2, 2]')[2] => 0.5
            sum([1, 2] .* [3, 4] ./ [1, 2] .^ 2) => 5
            {10, 20, 30, 40}[{4, 1, 1}][2:][1] => 10
            {{1, 2}, {3, 4}}[2:2][1][2] => 4
            {{1, 2}, {3, 4}}[:, 2][1] => 2
            size({1, 2, 3}[3:2]) => 0
            size({1, 2, 3}[]) + size({1, 2, 3}[:2]) => 5
            {1, 2.5}[1] / 2 => 0.5
            fabs(-1) / 2 => 0.5
            abs(-1) / 2 => 0
            if_else(1, 1, 2) / 2 => 0.5
            """)
    void expressions(String expression, double expected) {
        StanModel model = Programs.model(
                "parameters { real x; } generated quantities { real y; if (x > 0) y = " + expression + "; }");
        assertThat(new double[] {Programs.draw(model, 1)[1]}).containsExactly(expected);
    }

    @Test
    void assignsThroughSlicesAndMultipleIndexesAfterReadingTheRightSide() {
        assertThat(generated("""
                array[4] int a = {1, 2, 3, 4};
                matrix[2, 3] m = rep_matrix(0, 2, 3);
                a[2:4] = a[1:3];
                a[{4, 1}] = a[{1, 4}];
                m[2, 2:] = [5, 6];
                m[:, 1] = [7, 8]';
                m[1][{3, 2}] += [1, 2];
                m[2] .*= [1, 2, 3];
                m /= 2;
                a[2] *= 9;""")).containsExactly(3, 9, 2, 1, 3.5, 1, 0.5, 4, 5, 9);
    }

    @Test
    void loopsGoOverRangesAndContainers() {
        assertThat(generated("""
                int digits = 0, odd = 0, steps = 0;
                real rows = 0;
                for (x in [[1, 2], [3, 4]]) digits = 10 * digits + to_int(x);
                for (i in 1:100) { if (i % 2 == 0) continue; if (i > 7) break; odd += i; }
                for (i in 3:2) odd = -1;
                profile("collatz") { int n = 6; while (n != 1) { n = n % 2 ? 3 * n + 1 : n %/% 2; steps += 1; } }
                for (v in {[1, 2], [3, 4]}) rows += v[2];""")).containsExactly(1324, 16, 8, 6);
    }

    @Test
    void theItemOfALoopIsACopy() {
        assertThat(
                        generated(
                                "array[2] vector[1] a = {[1]', [2]'}; real seen = 0; for (v in a) { a[1, 1] = 5; seen += v[1]; }"))
                .endsWith(3);
    }

    @Test
    void unsetVariablesAreNaNOrTheSmallestInt() {
        assertThat(generated("real x; int n;")).containsExactly(Double.NaN, Integer.MIN_VALUE);
    }

    @Test
    void functionsRecurseAndAreChosenByTheirArguments() {
        assertThat(Programs.draw(Programs.model("""
                functions {
                  int is_odd(int n);
                  int is_even(int n) { return n == 0 ? 1 : is_odd(n - 1); }
                  int is_odd(int n) { if (n == 0) return 0; else return is_even(n - 1); }
                  real kind(int x) { return 1; }
                  real kind(real x) { return 2; }
                  real kind(data array[,] real x) { return 3; }
                  real half(real x) { return x / 2; }
                  real inv_erfc(real x) { return -1; }
                }
                generated quantities {
                  array[6] real y = {is_even(100), kind(1), kind(1.0), kind({{1}}), half(1), inv_erfc(0.5)};
                }"""))).containsExactly(1, 1, 2, 3, 0.5, -1);
    }

    @Test
    void usersDistributionsAndTargetFunctionsAddToTheDensity() {
        StanModel model = Programs.model("""
                functions {
                  real wide_lpdf(real y, real s) { return normal_lupdf(y | 0, 2 * s); }
                  real coin_lpmf(int y, real p) { return y * log(p); }
                  real penalised_lp(real x) { target += -x; return 2 * x; }
                }
                parameters { real x; }
                transformed parameters { real twice = penalised_lp(x); }
                model { twice ~ wide(1); target += coin_lupmf(1 | 0.5); target += target(); target += [1, 2]; }""");
        double once = -3 - 4.5 - Math.log(2) - LOG_SQRT_2_PI + Math.log(0.5);
        assertThat(logDensity(model, 3)).isCloseTo(2 * once + 3, within(1e-12));
    }

    @Test
    void theJacobianOfAUsersTransformCanBeLeftOut() {
        StanModel model = Programs.model("""
                functions { real positive_jacobian(real u) { jacobian += u; return exp(u); } }
                parameters { real u; }
                transformed parameters { real x = positive_jacobian(u); }
                model { target += -x; }""");
        assertThat(logDensity(model, 1)).isCloseTo(1 - Math.E, within(1e-12));
        assertThat(model.newDensityWithoutJacobian().logDensity(new double[] {1}))
                .isCloseTo(-Math.E, within(1e-12));
    }

    @Test
    void truncationDividesByTheMassOfTheInterval() {
        assertThat(target("x ~ exponential(1) T[1, ];", 3)).isCloseTo(-2, within(1e-12));
        assertThat(target("x ~ exponential(1) T[, 4];", 3)).isCloseTo(-3 - Math.log1p(-Math.exp(-4)), within(1e-12));
        assertThat(target("[2, 3] ~ exponential(x) T[1, 4];", 1))
                .isCloseTo(-5 - 2 * Math.log(Math.exp(-1) - Math.exp(-4)), within(1e-12));
        assertThat(target("{2, 3} ~ exponential([x, 2]) T[1, ];", 1)).isCloseTo(-1 + Math.log(2) - 4, within(1e-12));
        assertThat(target("1 ~ poisson(x) T[1, 2];", 1)).isCloseTo(Math.log(2.0 / 3), within(1e-12));
        assertThat(target("2 ~ exponential(1) T[x, 1];", 3)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(target("x ~ exponential(1) T[1, ];", 0.5)).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    @Test
    void truncationKeepsItsDigitsFarInTheUpperTail() {
        assertThat(target("x ~ exponential(1) T[800, 801];", 800.5))
                .isCloseTo(-0.5 - Math.log1p(-Math.exp(-1)), within(1e-9));
    }

    @Test
    void boundsMayBeVectorsAndDependOnParameters() {
        StanModel model = Programs.model(
                "parameters { real a; vector<lower=[a, 2 * a]', upper=10>[2] b; real<multiplier=3, offset=a> c; }");
        assertThat(Programs.draw(model, 2, 0, 0, 1)).containsExactly(2, 6, 7, 5);
        assertThat(logDensity(model, 2, 0, 0, 1)).isCloseTo(Math.log(8.0 / 4 * 6 / 4 * 3), within(1e-12));
    }

    @Test
    void initialValuesAreUnconstrainedAndChecked() {
        StanModel model = Programs.model("parameters { real a; real<lower=a> b; simplex[2] p; }");
        double[] point = {1, 9, 9};
        model.unconstrain(Map.of("b", new double[] {3}, "p", new double[] {0.25, 0.75}), point);
        assertThat(Programs.draw(model, point)).containsExactly(new double[] {1, 3, 0.25, 0.75}, within(1e-12));
        assertThatThrownBy(() -> model.unconstrain(Map.of("b", new double[] {0}), point))
                .hasMessageContaining("b is 0, but must be at least 1");
        assertThatThrownBy(() -> model.unconstrain(Map.of("b", new double[] {1}), point))
                .hasMessageContaining("on its boundary");
    }

    @Test
    void branchesLoopsAndIndexesMayDependOnParameters() {
        assertThat(target("real y = x; while (y > 1) y /= 2; target += y;", 12)).isEqualTo(0.75);
        assertThat(target("int k = x > 0 ? 2 : 1; target += [10, 20][k] * x;", 2))
                .isEqualTo(40);
        assertThat(target("int n = 1 + (x > 0); vector[n] v = rep_vector(x, n); target += v;", 2))
                .isEqualTo(4);
        assertThat(target("for (i in 1:5) { if (i > x) break; target += i; }", 3.5))
                .isEqualTo(6);
    }

    @Test
    void aRejectedPointIsNaNAndIsExplained() {
        StanModel model = Programs.model(
                "parameters { real x; }\nmodel {\n if (x > 1) reject(\"x is \", x, \" in \", [1, 2]);\n 1 ~ normal(0, x);\n}");
        assertThat(logDensity(model, 2)).isNaN();
        assertThat(model.explain(new double[] {2})).get().asString().startsWith("model.stan:3:13: x is 2 in [1,2]");
        assertThat(logDensity(model, -1)).isNaN();
        assertThat(model.explain(new double[] {-1})).get().asString().contains("model.stan:4:2: normal_lpdf", "is -1");
        assertThat(model.explain(new double[] {0.5})).isEmpty();
    }

    @Test
    void aTransformedParameterOutsideItsBoundsRejectsThePoint() {
        StanModel model = Programs.model("parameters { real x; } transformed parameters { real<lower=0> y = x; }");
        assertThat(logDensity(model, 1)).isZero();
        assertThat(logDensity(model, -1)).isNaN();
    }

    @Test
    void aFatalErrorEndsTheRunOnlyWhereItIsReached() {
        StanModel model = Programs.model("parameters { real x; } model { if (x > 1) fatal_error(\"too far: \", x); }");
        assertThat(logDensity(model, 0)).isZero();
        assertThatThrownBy(() -> logDensity(model, 2))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("too far: 2");
    }

    @Test
    void aFaultInGeneratedQuantitiesKeepsTheParameters() {
        StanModel model = Programs.model("parameters { real x; } generated quantities { real y = normal_rng(0, x); }");
        assertThat(Programs.draw(model, -1)).containsExactly(-1, Double.NaN);
    }

    @Test
    void eachRandomCallHasItsOwnNumbers() {
        double[] values = Programs.draw(Programs.model("""
                functions { real noise_rng() { return std_normal_rng(); } }
                transformed data { real fixed = noise_rng(); }
                generated quantities {
                  array[3] real a = {fixed, noise_rng(), noise_rng()};
                  array[2] real b = normal_rng([0, 0], 1);
                  vector[2] c = multi_normal_rng([0, 0]', identity_matrix(2));
                  real d = 9;
                  while (d > 0) d = noise_rng();
                }"""));
        assertThat(values).hasSize(8).doesNotHaveDuplicates();
    }

    @Test
    void oldSpellingsRunWithOneWarning() {
        StanModel model = Programs.model("""
                # a comment
                functions { real mine_log(real y, real[] m) { return -fabs(y - m[1]); } }
                transformed data { real offset[2]; vector[1] array[1]; offset[1]<-1; array[1][1] <- -2; }
                parameters { real x; }
                model {
                  x ~ mine(offset);
                  increment_log_prob(normal_log(x, 0, 1) + exponential_ccdf_log(x, 1) + if_else(x<-1, 0, array[1, 1]));
                  target += cov_exp_quad({1.0}, 2, 1)[1, 1] + 0 * get_lp() + 0 * normal_cdf(x, 0, 1);
                }""");
        assertThat(logDensity(model, 3)).isCloseTo(-2 - 4.5 - LOG_SQRT_2_PI - 3 - 2 + 4, within(1e-12));
        assertThat(model.warnings())
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .contains("<- (model.stan:3) is now =", "normal_log", "cov_exp_quad", "fabs");
        assertThat(Programs.model("parameters { real x; } model { if (x<-1) target += 1; }")
                        .warnings())
                .isEmpty();
    }

    @Test
    void includesAreFoundFromTheMainFolderOrTheIncludersOwn() {
        Map<String, String> files = Map.of(
                "lib/a.stan", "#include b.stan\nreal a() { return b() + c(); }",
                "lib/b.stan", "real b() { return 1; }",
                "c.stan", "real c() { return 2; }",
                "loop.stan", "#include loop.stan",
                "bad.stan", "\nreal f() { return z; }");
        Function<String, StanModel> load = text -> StanModel.of(
                Sources.load(
                        new Source("main.stan", text),
                        path -> Optional.ofNullable(files.get(path)).map(found -> new Source(path, found))),
                DataSet.EMPTY,
                1);
        assertThat(
                        Programs.draw(
                                load.apply(
                                        "functions {\n#include \"lib/a.stan\"\n #include /c.stan // why\n /* \n#include none */ } generated quantities { real y = a(); }")))
                .containsExactly(3);
        assertThatThrownBy(() -> load.apply("#include loop.stan")).hasMessageContaining("loop.stan includes itself");
        assertThatThrownBy(() -> load.apply("functions {\n#include <bad.stan>\n}"))
                .hasMessageStartingWith("bad.stan:2:19: z is not declared");
    }

    @Test
    void aModelSurvivesTheWayToAnExecutor() throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(Programs.model(
                    "data { vector[2] y; } parameters { real x; } model { target += x * y; }", "{\"y\": [1, 2]}"));
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            assertThat(logDensity((StanModel) in.readObject(), 2)).isEqualTo(6);
        }
    }

    private static double[] generated(String statements) {
        return Programs.draw(Programs.model("generated quantities {" + statements + "}"));
    }

    private static double target(String statements, double x) {
        return logDensity(Programs.model("parameters { real x; } model {" + statements + "}"), x);
    }

    private static double logDensity(StanModel model, double... point) {
        return model.newDensity().logDensity(point);
    }

    @Test
    void anArgumentMarkedAsDataMayHoldParametersAndKeepsItsDerivative() {
        StanModel model = Programs.model("""
                functions { vector job(vector phi, vector theta, data array[] real x, data array[] int n) { return [x[1] ^ 2]'; } }
                parameters { real x; }
                model { target += map_rect(job, [1]', {[1]'}, {{x}}, {{1}}); }""");
        double[] gradient = new double[1];
        assertThat(model.newDensity().logDensity(new double[] {3}, gradient)).isEqualTo(9);
        assertThat(gradient).containsExactly(6);
    }
}
