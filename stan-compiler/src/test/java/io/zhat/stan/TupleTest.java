package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.BadInputException;
import io.zhat.stan.data.DataLoader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tuples and complex numbers as values, against results worked out by hand from Stan's reference manual. */
class TupleTest {
    private static final String NESTED = "array[2] tuple(real<lower=0>, array[2] tuple(real, complex), simplex[2]) x;";

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '"', textBlock = """
        y = (1, 2.5).2 + (7,).1; => 9.5
        y = ((1, 2), {3, 4}).1.2 * ((1, 2), {3, 4}).2[2]; => 8
        y = {(1, 2.5), (3.0, 4)}[2].2 / 8; => 0.5
        real b; (y, b) = (1, 2); (y, b) = (b, y); y -= b / 4; => 1.75
        vector[2] v; int n; (v[2], (n, y)) = (3, (4, 5)); y += v[2] * n; => 17
        array[3] tuple(int, vector[2]) t = rep_array((1, [2, 3]'), 3); t[2].2[1] = 9; y = sum(t[2].2) + sum(t[3].2); => 17
        array[3] tuple(int, real) t = {(1, 2), (3, 4), (5, 6)}; t[2:3] = t[1:2]; y = t[3].1 * 10 + t[2].2; => 32
        tuple(real, real) a = (1, 2); tuple(real, real) b = a; b.1 = 5; y = a.1 + b.1; => 6
        y = 0; for (t in reverse(append_array({(1, 2)}, {(3, 4.5)}))) y = y * 10 + t.1 * t.2; => 137
        y = size(tail({(1, 2), (3, 4), (5, 6)}, 2)) + segment({(1, 2), (3, 4)}, 2, 1)[1].2; => 6
        tuple(complex, array[1] complex) z = (2, {3}); z.1 *= 1i; y = get_imag(z.1) + get_imag(z.2[1]); => 2
        y = get_imag((x > 2 ? (1, 2i) : (1, 3)).2) + get_real((x > 2 ? (1, 2i) : (1, 3)).2); => 3
        y = 0; for (z in [[1, 2i], [3i, 4]]) y = y * 10 + abs(z); => 1324
        complex_matrix[2, 2] m = [[1, 2], [3, 4]]; m[:, 2] = [1i, 2]'; y = get_imag(m[1][2]) + get_real(m'[1, 2]); => 4
        tuple(real, real) t = (x, 1); while (t.1 < 5) t = (t.1 + t.2, t.1); y = t.1 * 10 + t.2; => 53
        tuple(int, complex) t = (0, x); while (norm(t.2) < 20) t = (t.1 + 1, t.2 * 2i); y = t.1 + get_imag(t.2); => -5
            y = {(1, 2i), (3, 4i)}[1 + (x > 0.5)].1 + get_imag([1i, 2i, 3i][{3, 1 + (x > 0.5)}][2]); => 5
            y = swapped((x, {2})).2 + get_real(swapped((x, {2})).1[1]); => 3
        y = get_imag(firstAbove(x).2) + firstAbove(x).1; => 4
        y = reduce_sum(partial, {x, 6}, 1, (1i, 2)); => 14
        """)
    void statements(String statements, double expected) {
        StanModel model = Programs.model("""
        functions {
          tuple(array[] complex, real) swapped(tuple(real, array[] complex) t) { return (t.2, t.1); }
          tuple(int, complex) firstAbove(real x) { for (i in 1:3) if (i > x) return (i, i * 1i); return (0, 0); }
          real partial(array[] real rows, int from, int to, tuple(complex, real) w) {
            real total = 0;
            for (row in rows) total += row * get_imag(w.1) * w.2;
            return total;
          }
        }
        parameters { real x; }
        """ + "generated quantities { real y; if (x > 0) { " + statements + " } }");
        assertThat(Programs.draw(model, 1)[1]).isEqualTo(expected);
    }

    @Test
    void coordinatesGoItemByItemAndDrawsReportEachField() {
        StanModel model = Programs.model("parameters { " + NESTED + " complex_matrix[2, 2] z; }");
        assertThat(model.variables())
                .extracting(variable -> variable.name() + variable.shape())
                .containsExactly(
                        "x[].1[2]",
                        "x[].2[].1[2, 2]",
                        "x[].2[].2.real[2, 2]",
                        "x[].2[].2.imag[2, 2]",
                        "x[].3[2, 2]",
                        "z[,].real[2, 2]",
                        "z[,].imag[2, 2]");
        double[] point = {
            0, 1, 2, 3, 4, 5, 6, 0, Math.log(2), 11, 12, 13, 14, 15, 16, Math.log(3), 21, 22, 23, 24, 25, 26, 27, 28
        };
        assertThat(Programs.draw(model, point))
                .containsExactly(
                        new double[] {
                            1, 2, 1, 4, 11, 14, 2, 5, 12, 15, 3, 6, 13, 16, 0.5, 0.5, 0.75, 0.25, 21, 25, 23, 27, 22,
                            26, 24, 28
                        },
                        within(1e-12));
        assertThat(model.newDensity().logDensity(point)).isCloseTo(Math.log(2 * 0.25 * 0.75 * 0.25), within(1e-12));
    }

    @Test
    void readsDataAndInitialValuesAsCmdStanWritesThem() {
        String json = """
        {"x": [{"1": 1, "2": [{"1": 1, "2": [2, 3]}, {"2": [5, 6], "1": 4}], "3": [0.5, 0.5]},
               {"1": 2, "2": [{"1": 11, "2": [12, 13]}, {"1": 14, "2": [15, 16]}], "3": [0.75, 0.25]}]}
        """;
        double[] expected = {1, 2, 1, 4, 11, 14, 2, 5, 12, 15, 3, 6, 13, 16, 0.5, 0.5, 0.75, 0.25};
        String copying = "data { " + NESTED + " } generated quantities { " + NESTED.replace("x;", "y = x;") + " }";
        StanModel fromData = Programs.model(copying, json);
        assertThat(Programs.draw(fromData)).containsExactly(expected);
        assertThat(Programs.draw(Programs.model(copying, fromData.dataJson()))).containsExactly(expected);

        StanModel model = Programs.model("parameters { " + NESTED + " }");
        double[] point = new double[model.dimension()];
        model.unconstrain(DataLoader.initialValues("init.json", json.getBytes(StandardCharsets.UTF_8)), point);
        assertThat(Programs.draw(model, point)).containsExactly(expected, within(1e-12));
    }

    @Test
    void initialValuesOfAComplexContainerArePairs() {
        StanModel model = Programs.model("parameters { complex_matrix[1, 2] z; }");
        double[] point = new double[4];
        model.unconstrain(Map.of("z", new double[] {1, 2, 3, 4}), point);
        assertThat(Programs.draw(model, point)).containsExactly(1, 3, 2, 4);
    }

    @Test
    void anEmptyArrayOfTuplesNeedsNoData() {
        String program = "data { array[0] tuple(int, complex_vector[2]) x; } generated quantities { int n = size(x); }";
        assertThat(Programs.draw(Programs.model(program, "{}"))).containsExactly(0);
        assertThat(Programs.draw(Programs.model(program, "{\"x\": []}"))).containsExactly(0);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '\'', textBlock = """
        tuple(int, real) x; => [1, 2] => x is declared as tuple(int, real); give a tuple in JSON
        tuple(int, real) x; => {"1": 1} => x has 1 fields, but by its declaration it has 2
        tuple(int, real) x; => {"1": 1, "3": 2} => the keys of a tuple are "1", "2" and so on
        tuple(int, real) x; => {"1": 1, "1": 2} => the keys of a tuple are "1", "2" and so on
        tuple(int, real) x; => {"1": 1.5, "2": 2} => x.1 is 1.5, but must be an integer
        tuple(int, vector[2]) x; => {"1": 1, "2": [2]} => x.2 has 1 value, but by its declaration it has 2 values
        real x; => {"1": 1, "2": 2} => x holds a tuple, but is declared as real
        array[2] tuple(int<lower=0>,) x; => [{"1": 1}, {"1": -1}] => x[2].1 is -1, but must be at least 0
        array[2] tuple(int, real) x; => [{"1": 1, "2": 2}, {"1": 1}] => x[2] has 1 fields, but the tuples before it have 2
        array[2] tuple(int, real) x; => [{"1": 1, "2": 2}, 3] => x[2] is not a tuple
        array[2] tuple(int, real) x; => [{"1": 1, "2": 2}, {"1": 1, "2": null}] => x[2].2 is missing (null)
        array[2] tuple(int, real) x; => [{"1": 1, "2": 2}] => x has 1 value, but by its declaration it has 2 values
        complex_vector[3] x; => [1, 2, 3] => a complex number is a pair [real, imaginary]
        """)
    void faultsOfDataNameTheField(String declaration, String value, String message) {
        assertThatThrownBy(() -> Programs.model("data { " + declaration + " }", "{\"x\": " + value + "}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '"', textBlock = """
        parameters { tuple(real, int) t; } => t.2 cannot hold integers
        parameters { complex<lower=0> z; } => take no bounds
        data { tuple(real) t; } => even a tuple of one field needs
        model { target += (1, 2).3; } => has the fields 1 to 2, not 3
        model { target += {(1, 2)}.1; } => only a tuple has fields
        model { target += 1i; } => what is added to the target must be real, but this is complex
        parameters { array[100000] tuple(vector[100000],) t; } => above the limit
            model { real x = 1i; } => must be real, but this is complex
        model { 1i ~ normal(0, 1); } => cannot take (complex, int, int)
        model { print(1i < 2); } => cannot take (complex, int)
        model { print(exp((1, 2))); } => exp cannot take (tuple(int, int))
        model { real x; (x, x) = (1, 2); } => may assign to one part of x twice
        model { int i; array[2] int a; (i, a[i]) = (1, 2); } => no index on the left may read it
        model { real x; (x, 1) = (1, 2); } => only a variable, or a part of one, can be assigned
        model { tuple(real, vector[2]) t = (1, [1]'); } => the sizes differ in this assignment to t
        """)
    void faultsOfProgramsAreNamed(String program, String message) {
        assertThatThrownBy(() -> Programs.model(program))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void priorsOfFieldsAndOfComplexPartsAreFound() {
        String parameters = "parameters { array[2] tuple(real, real<lower=0>) t; complex_vector[2] z; }";
        String priors = "for (u in t) { u.1 ~ normal(1, 2); u.2 ~ exponential(3); } get_real(z) ~ normal(4, 5);";
        StanModel model = Programs.model(parameters + "model { " + priors + " get_imag(z) ~ cauchy(6, 7); }");
        double[] point = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8};
        assertThat(model.evidenceWarnings()).isEmpty();
        assertThat(model.prior().orElseThrow().newDensity().logDensity(point))
                .isCloseTo(model.newDensity().logDensity(point), within(1e-12));
        assertThat(Programs.model(parameters + "model { " + priors + " }").evidenceWarnings())
                .singleElement()
                .asString()
                .contains("z[1].imag");
    }

    @Test
    void aSolverPassesTuplesAndComplexNumbersToItsFunction() {
        StanModel model = Programs.model("""
        functions { vector decay(real t, vector y, tuple(int, real) rate, complex z) { return -rate.1 * rate.2 * get_imag(z) * y; } }
        parameters { real k; }
        model { target += log(ode_rk45_tol(decay, [1]', 0, {1.0}, 1e-10, 1e-10, 1000, (3, k), k * 1i)[1, 1]); }
        """);
        double[] gradient = new double[1];
        assertThat(model.newDensity().logDensity(new double[] {0.5}, gradient)).isCloseTo(-0.75, within(1e-7));
        assertThat(gradient[0]).isCloseTo(-3, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '"', textBlock = """
        parameters { real b; } model { target += sum((b * [1, 2, 3]') ^ 2) + sum(2 ^ (b * [1, 2, 3]')); } => 0.5 => 9.742641 => 23.634396
        parameters { real<lower=0> s; } model { s ~ exponential(1 / [1, 2, 4]'); } => 0 => -3.829442 => -0.75
        functions { tuple(real, real) f(real x) { return (2 * x, square(x)); } } parameters { real x; } model { tuple(real, real) t = f(x); target += t.1 - t.2; } => 0.5 => 0.75 => 1
        """)
    void hasTheClosedFormsDensityAndGradient(String program, double point, double logDensity, double slope) {
        double[] gradient = new double[1];
        assertThat(Programs.model(program).newDensity().logDensity(new double[] {point}, gradient))
                .isCloseTo(logDensity, within(1e-6));
        assertThat(gradient[0]).isCloseTo(slope, within(1e-6));
    }
}
