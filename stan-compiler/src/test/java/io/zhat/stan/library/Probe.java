package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.derivative.Differences;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.stan.StanModel;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** Evaluates a Stan expression of vectors and matrices that vary with two parameters, and sums it with fixed weights. */
final class Probe {
    private static final double[] POINT = {0.1, -0.2};
    private static final double STEP = 1e-5;

    private static final String FUNCTIONS = """
            matrix noise(int rows, int columns, real seed) {
              matrix[rows, columns] x;
              for (i in 1:rows) for (j in 1:columns) x[i, j] = sin(seed * i * i + 1.3 * i * j * j + seed * j);
              return x;
            }
            matrix varied(int rows, int columns, real seed, vector p) {
              return noise(rows, columns, seed) + p[1] * noise(rows, columns, seed + 0.3)
                  + p[2] * noise(rows, columns, seed + 0.7);
            }
            real weigh(real x) { return x; }
            real weigh(matrix x) { return sum(x .* noise(rows(x), cols(x), 0.37)) + rows(x); }
            real weigh(vector x) { return weigh(to_matrix(x)); }
            real weigh(row_vector x) { return weigh(to_matrix(x)); }
            real weigh(array[] real x) { return weigh(to_vector(x)); }
            real weigh(array[,] real x) { return weigh(to_matrix(x)); }
            real weigh(array[] vector x) {
              real total = 0;
              for (i in 1:size(x)) total += i * weigh(x[i]);
              return total;
            }
            matrix product(matrix a, matrix b) {
              matrix[rows(a), cols(b)] c = rep_matrix(0, rows(a), cols(b));
              for (i in 1:rows(a)) for (j in 1:cols(b)) for (k in 1:cols(a)) c[i, j] += a[i, k] * b[k, j];
              return c;
            }
            """;

    /** The names that an expression may use, each declared only if it does. */
    private static final List<String> OPERANDS = List.of(
            "matrix[n, n] A = varied(n, n, 1, p) / sqrt(n) + 2 * I;",
            "matrix[n, n + 2] B = varied(n, n + 2, 2, p);",
            "matrix[n, n] S = tcrossprod(varied(n, n, 3, p)) / n + I;",
            "matrix[n, n] L = cholesky_decompose(tcrossprod(varied(n, n, 4, p)) / n + I);",
            "matrix[n + 1, n] D = noise(n + 1, n, 5);",
            "vector[n] v = varied(n, 1, 6, p)[:, 1];",
            "vector[n] w = exp(varied(n, 1, 7, p)[:, 1]);",
            "row_vector[n] r = varied(1, n, 8, p)[1];",
            "real s = exp(p[1] - p[2]);");

    private final String expression;
    private final StanModel model;

    private Probe(String functions, String expression, int size, String wrapper) {
        this.expression = expression;
        String operands = OPERANDS.stream()
                .filter(operand -> Pattern.compile("\\b" + operand.charAt(operand.indexOf(" =") - 1) + "\\b")
                        .matcher(expression)
                        .find())
                .collect(Collectors.joining("\n"));
        model = model("functions {" + FUNCTIONS + functions + "}\n"
                + "transformed data { int n = " + size + "; matrix[n, n] I = identity_matrix(n); }\n"
                + "parameters { vector[2] p; }\n"
                + "model {" + wrapper.replace("@", operands + "\ntarget += weigh(" + expression + ");") + "}");
    }

    static Probe compiled(String functions, String expression, int size) {
        return new Probe(functions, expression, size, "@");
    }

    /** A loop whose end depends on a parameter cannot be traced, so its body runs on a tape. */
    static Probe taped(String functions, String expression, int size) {
        return new Probe(functions, expression, size, "real turn = p[1]; while (turn < 5) { turn += 10; @ }");
    }

    static StanModel model(String program) {
        return StanModel.of(Sources.of("probe.stan", program), DataSet.EMPTY, 1);
    }

    /** Returns why the expression is invalid, be that found by the compiler or at run time. */
    static String complaint(String functions, String expression) {
        try {
            StanModel model = compiled(functions, expression, 3).model;
            assertThat(model.newDensity().logDensity(POINT)).as(expression).isNaN();
            return model.explain(POINT).orElseThrow();
        } catch (BadInputException refusal) {
            return refusal.toString();
        }
    }

    /** Requires the other's value and gradient, within a relative tolerance. */
    void assertEquals(Probe other, double tolerance) {
        double[] gradient = new double[POINT.length];
        double[] expectedGradient = new double[POINT.length];
        double expected = other.model.newDensity().logDensity(POINT, expectedGradient);
        assertClose(model.newDensity().logDensity(POINT, gradient), expected, tolerance);
        for (int i = 0; i < POINT.length; i++) {
            assertClose(gradient[i], expectedGradient[i], 10 * tolerance);
        }
    }

    void assertGradientMatchesDifferences() {
        Density density = model.newDensity();
        double[] gradient = new double[POINT.length];
        density.logDensity(POINT, gradient);
        for (int i = 0; i < POINT.length; i++) {
            assertClose(gradient[i], Differences.slope(density, POINT.clone(), i, STEP), 1e-5);
        }
    }

    private void assertClose(double actual, double expected, double tolerance) {
        assertThat(actual).as(expression).isFinite().isCloseTo(expected, within(tolerance * (1 + Math.abs(expected))));
    }

    /** Returns one test for each line of a table, given the line's parts on either side of {@code ===}. */
    static Stream<DynamicTest> table(String lines, BiConsumer<String, String> check) {
        return lines.lines().map(line -> {
            int split = line.indexOf(" === ");
            String left = line.substring(0, split);
            return DynamicTest.dynamicTest(left, () -> check.accept(left, line.substring(split + 5)));
        });
    }

    /** Returns tests that each left side equals its right, compiled and on a tape, and has the right gradient. */
    static Stream<DynamicTest> identities(String functions, double tolerance, String lines, int... sizes) {
        return table(lines, (left, right) -> {
            for (int size : sizes) {
                Probe probe = compiled(functions, left, size);
                probe.assertEquals(compiled(functions, right, size), tolerance);
                probe.assertGradientMatchesDifferences();
                taped(functions, left, size).assertEquals(probe, tolerance);
            }
        });
    }
}
