package io.zhat.stan.library.scalar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.model.Density;
import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.ReverseSweep;
import io.zhat.stan.library.Library;
import io.zhat.stan.library.special.Gammas;
import io.zhat.stan.library.special.Powers;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class ScalarFunctionsTest {
    private static final double VALUE_TOLERANCE = 1e-12;
    private static final double SLOPE_TOLERANCE = 1e-10;

    @ParameterizedTest(name = "{0}({1})")
    @CsvFileSource(resources = "values.csv")
    void agreesWithHighPrecisionArithmetic(String names, String arguments, double value, @Nullable String slopes) {
        for (String name : names.split(" ", -1)) {
            ScalarCall call = ScalarCall.of(name, arguments);
            assertClose(call.toString(), call.value(), value, VALUE_TOLERANCE);
            if (slopes == null) {
                continue;
            }
            List<Double> expected = ScalarCall.of(name, slopes).arguments();
            for (ScalarCall.Mode mode : ScalarCall.Mode.values()) {
                ScalarCall.Result result = call.run(mode);
                assertClose(call + " " + mode, result.value(), value, VALUE_TOLERANCE);
                for (int i = 0; i < expected.size(); i++) {
                    assertClose(
                            call + " " + mode + " slope " + i,
                            result.slopes().get(i),
                            expected.get(i),
                            SLOPE_TOLERANCE);
                }
            }
        }
    }

    @ParameterizedTest(name = "{0}({1})")
    @CsvSource(textBlock = """
            operator/, -7 2, -3
            operator%/%, 7 -2, -3
            operator%, -7 2, -1
            operator%, -4 2, 0
            operator*, 0 -1, 0
            operator*, 2147483647 2147483647, 1
            operator+, 2147483647 1, -2147483648
            operator-, 0, 0
            operator/, 7 2., 3.5
            operator^, 2 -1, 0.5
            operator^, 0. 0., 1
            operator^, -8. 0.5, NaN
            operator^, 3 20, 3486784401
            operator!=, NaN NaN, 1
            operator>=, NaN 1., 0
            operator!, 0.5, 0
            modulus, 7 4, 3
            logical_lte, 2. 2, 1
            logical_and, 0.5 0, 0
            logical_or, 0.5 0, 1
            round, 2.5, 3
            round, -0.5, -1
            round, 0.49999999999999994, 0
            to_int, -0.9, 0
            step, 0., 1
            step, NaN, 1
            int_step, 0, 0
            is_nan, NaN, 1
            is_nan, -Infinity, 0
            is_inf, -Infinity, 1
            fmax, NaN 2., 2
            fmin, 2. NaN, 2
            if_else, 0 1. 2., 2
            log2, 536870912., 29
            log2, 0., -Infinity
            log10, 1000., 3
            tgamma, 21., 2432902008176640000
            lgamma, 1., 0
            lgamma, 0., Infinity
            lgamma, Infinity, Infinity
            digamma, -2., NaN
            lchoose, 5 6, -Infinity
            lmultiply, 0. 0., 0
            log_diff_exp, 1. 1., -Infinity
            log_diff_exp, -Infinity -Infinity, -Infinity
            log_mix, 0. 5. -1., -1
            log1m_exp, 0.5, NaN
            tanh, -Infinity, -1
            Phi, -Infinity, 0
            Phi, Infinity, 1
            inv_Phi, 0., -Infinity
            inv_Phi, 1., Infinity
            gamma_p, 2. 0., 0
            inc_beta, 2. 3. 1., 1
            inv_inc_beta, 2. 3. 0., 0
            bessel_first_kind, 0 0., 1
            modified_bessel_first_kind, 2 0., 0
            """)
    void isExactAtEdges(String name, String arguments, Double expected) {
        assertThat(Double.valueOf(ScalarCall.of(name, arguments).value())).isEqualTo(expected);
    }

    @ParameterizedTest(name = "{0}({1})")
    @CsvSource(delimiter = '|', textBlock = """
            operator/ | 1 0 | the integer 1 is divided by 0
            operator% | 1 0 | the integer 1 is divided by 0
            log1p | -2. | the argument is -2, but must be at least -1
            inv_Phi | 1.5 | the argument is 1.5, but must be at least 0 and at most 1
            log_mix | 1.5 0. 0. | the mixing proportion is 1.5, but must be between 0 and 1
            to_int | 3e9 | the argument is 3000000000, which an integer cannot hold
            choose | 40 20 | the binomial coefficient is 137846528820, which an integer cannot hold
            hypergeometric_2F1 | 1.5 2.5 1. 3. | the hypergeometric series does not converge at z = 3
            """)
    void rejectsInvalidArguments(String name, String arguments, String message) {
        assertThatThrownBy(ScalarCall.of(name, arguments)::value)
                .isInstanceOf(Rejection.class)
                .hasMessage(message);
    }

    @Test
    void noKernelThrowsOrHangsOnExtremeArguments() {
        FunctionTable table = new FunctionTable();
        ScalarLibrary.defineIn(table);
        double[] extremes = {
            Double.NaN, Double.NEGATIVE_INFINITY, -1e300, -1, 0, 1e-320, 1, 1e300, Double.POSITIVE_INFINITY
        };
        for (String name : table.names()) {
            for (String pattern : List.of("1.", "1. 1.", "3 1.", "1. 1. 1.", "3 1. 1.")) {
                ScalarCall call = ScalarCall.of(name, pattern);
                if (name.endsWith("_rng") || table.resolve(name, call.types()).isEmpty()) {
                    continue;
                }
                SplittableRandom random = new SplittableRandom(1);
                for (int trial = 0; trial < 30; trial++) {
                    double[] point = random.ints(call.reals().length, 0, extremes.length)
                            .mapToDouble(i -> extremes[i])
                            .toArray();
                    assertThatCode(() -> differentiateUnlessRejected(call, point))
                            .as(name + Arrays.toString(point))
                            .doesNotThrowAnyException();
                }
            }
        }
    }

    @Test
    void vectorisedFunctionsTakeTheTypeOfTheirContainer() {
        Type ints = Type.INT.array(1);
        assertThat(resultOf("exp", Type.INT.array(2))).contains(Type.REAL.array(2));
        assertThat(resultOf("abs", ints)).contains(ints);
        assertThat(resultOf("pow", Type.REAL, Type.MATRIX.array(1))).contains(Type.MATRIX.array(1));
        assertThat(resultOf("bessel_first_kind", ints, Type.ROW_VECTOR)).contains(Type.ROW_VECTOR);
        assertThat(resultOf("choose", ints, Type.INT)).contains(ints);
        assertThat(resultOf("fmax", Type.VECTOR, Type.ROW_VECTOR)).isEmpty();
        assertThat(resultOf("bessel_first_kind", Type.REAL, Type.REAL)).isEmpty();
    }

    @Test
    void vectorisedFunctionsPairElementsAndRepeatScalars() {
        Value three = Value.constants(new double[] {1, 2, 3}, 3);
        List<Type> vectors = List.of(Type.VECTOR, Type.VECTOR);
        assertThat(ScalarCall.apply("pow", vectors, List.of(three, three)).toDoubles())
                .containsExactly(1, 4, 27);
        assertThat(ScalarCall.apply("pow", List.of(Type.REAL, Type.VECTOR), List.of(Value.of(2), three))
                        .toDoubles())
                .containsExactly(2, 4, 8);
        assertThatThrownBy(() -> ScalarCall.apply("pow", vectors, List.of(three, Value.filled(1, 2))))
                .hasMessageContaining("[3] and [2]");
    }

    @Test
    void hypergeometricSeriesSumToKnownFunctions() {
        // 1F1(1; 2; z) is expm1(z) / z, and z 3F2(1, 1, 1; 2, 2; z) is the dilogarithm.
        assertThat(series("hypergeometric_pFq", Value.filled(1, 1), Value.filled(2, 1), -50))
                .isCloseTo(Math.expm1(-50) / -50, within(1e-15));
        // Gauss summed 2F1(1, 1; 3; 1) to 2.
        assertThat(ScalarCall.of("hypergeometric_2F1", "1 1 3 1").value()).isCloseTo(2, within(1e-14));
        // Likewise 2F1(1, b; c; 1) = (c - 1) / (c - b - 1).
        assertThat(ScalarCall.of("hypergeometric_2F1", "1 2.5 400 1").value()).isCloseTo(399 / 396.5, within(1e-12));
        assertThat(ScalarCall.of("hypergeometric_2F1", "-2.5 1 400 1").value()).isCloseTo(399 / 401.5, within(1e-12));
        assertThat(series("hypergeometric_3F2", Value.filled(1, 3), Value.filled(2, 2), 0.5))
                .isCloseTo(Math.PI * Math.PI / 6 - Math.log(2) * Math.log(2), within(1e-14));
    }

    @Test
    void theFormulasThatVectoriseAgreeWithTheScalarKernels() {
        for (UnaryOperator<Real> formula : List.<UnaryOperator<Real>>of(
                Gammas::lgamma,
                x -> Gammas.logRisingOfPositive(x, Real.of(7)),
                x -> Gammas.logRisingOfPositive(Real.of(2.5), x),
                x -> Powers.pow(x, x.log1p().inverse()))) {
            Graph trace = Graph.trace();
            Density compiled = TraceCompiler.density(trace, formula.apply(trace.inputs(1)[0].abs()))
                    .newDensity();
            for (double x = 0.01; x < 1e9; x *= 1.17) {
                Graph tape = Graph.tape();
                Real exact = formula.apply(tape.inputs(new double[] {x})[0]);
                double exactSlope = ReverseSweep.adjoints(tape, new Real[] {exact}, new double[] {1})[0];
                double[] slope = new double[1];
                assertThat(compiled.logDensity(new double[] {x}, slope))
                        .isCloseTo(exact.value(), within(1e-14 * (1 + Math.abs(exact.value()))));
                assertThat(slope[0]).isCloseTo(exactSlope, within(1e-13 * (1 + Math.abs(exactSlope))));
            }
        }
    }

    private static void differentiateUnlessRejected(ScalarCall call, double[] point) {
        Graph tape = Graph.tape();
        try {
            ReverseSweep.adjoints(tape, new Real[] {call.on(tape.inputs(point))}, new double[] {1});
        } catch (Rejection expected) {
            assertThat(expected).message().isNotBlank();
        }
    }

    private static double series(String name, Value upper, Value lower, double z) {
        return ScalarCall.apply(name, List.of(Type.VECTOR, Type.VECTOR, Type.REAL), List.of(upper, lower, Value.of(z)))
                .real()
                .value();
    }

    private static Optional<Type> resultOf(String name, Type... arguments) {
        return Library.table()
                .resolve(name, List.of(arguments))
                .map(found -> found.match().result());
    }

    private static void assertClose(String what, double actual, double expected, double relativeTolerance) {
        assertThat(actual)
                .as(what)
                .isCloseTo(expected, within(relativeTolerance * Math.abs(expected) + Double.MIN_NORMAL));
    }
}
