package io.zhat.stan.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.zhat.model.Density;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.ConstantProduct;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.ReverseSweep;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.TraceOptimiser;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.CodeSizeEvaluator;

class BackendTest {
    private final double[] point =
            new SplittableRandom(2).doubles(Formulas.INPUTS, -0.9, 0.9).toArray();

    @ParameterizedTest
    @EnumSource(Formulas.class)
    void compiledCodeAgreesWithTheTape(Formulas formula) {
        for (int rows : new int[] {1, 2, 5, 13, 31, 70, 257, 700}) {
            Graph tape = Graph.tape();
            Real expected = formula.of(tape.inputs(point), rows);
            double[] expectedGradient =
                    Arrays.copyOf(ReverseSweep.adjoints(tape, new Real[] {expected}, new double[] {1}), point.length);
            double tolerance = 1e-11 * rows;

            Graph trace = Graph.trace();
            Real[] result = {formula.of(trace.inputs(point.length), rows)};
            Density density = TraceCompiler.density(trace, result[0]).newDensity();
            double[] gradient = new double[point.length];
            density.logDensity(new double[point.length], gradient); // what this leaves behind must not matter
            assertThat(density.logDensity(point, gradient)).isCloseTo(expected.value(), within(tolerance));
            assertThat(gradient).containsExactly(expectedGradient, within(tolerance));
            assertThat(density.logDensity(point)).isCloseTo(expected.value(), within(tolerance));

            double[] out = new double[1];
            TraceCompiler.forwardOnly(trace, result).newWorkspace().forward(point, out);
            assertThat(out[0]).isCloseTo(expected.value(), within(tolerance));

            Operator.Workspace operator = TraceCompiler.operator(trace, result).newWorkspace();
            double[] adjoint = new double[point.length];
            operator.forward(point, out);
            operator.backward(point, out, new double[] {0.25}, adjoint);
            operator.backward(point, out, new double[] {0.75}, adjoint);
            assertThat(adjoint).containsExactly(expectedGradient, within(tolerance));
        }
    }

    @ParameterizedTest
    @EnumSource(Formulas.class)
    void codeDoesNotGrowWithTheRowsAndStaysSmallEnoughForTheJit(Formulas formula) {
        List<Integer> few = methodSizes(formula, 2_000);
        List<Integer> many = methodSizes(formula, 20_000);
        assertThat(many).allMatch(bytes -> bytes < 8_000);
        // The ends of a chain that is cut into clusters may fall differently.
        assertThat(total(many)).isLessThanOrEqualTo(formula == Formulas.LONG_CHAIN ? 2 * total(few) : total(few) + 100);
    }

    /** Vector routines allocate until the JIT has compiled them, so this looks at loops that are too narrow for them. */
    @ParameterizedTest
    @EnumSource(Formulas.class)
    void aGradientAllocatesNothing(Formulas formula) {
        Graph trace = Graph.trace();
        Density density = TraceCompiler.density(trace, formula.of(trace.inputs(point.length), 2))
                .newDensity();
        double[] gradient = new double[point.length];
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 2_000 && least > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 1_000; i++) {
                density.logDensity(point, gradient);
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isZero();
    }

    /** Only where loops of terms are all that read the product can it move into them. */
    @ParameterizedTest
    @CsvSource({"false, true", "true, false"})
    void aProductTooLargeToTraceAgreesWithTheTape(boolean alsoMultiplied, boolean fused) {
        int rows = 31_500;
        double[] matrix =
                new SplittableRandom(3).doubles(128L * rows, -0.2, 0.2).toArray();
        Function<Real[], Real> formula = x -> {
            Real[] weights = IntStream.range(0, 128)
                    .mapToObj(k -> x[k % 20].times(1 + k / 64.0))
                    .toArray(Real[]::new);
            Real[] eta = ConstantProduct.times(matrix, rows, weights);
            Real sum = Real.sum(IntStream.range(0, rows)
                    .mapToObj(i -> eta[i].plus(x[20 + i % 5]).log1pExp())
                    .toArray(Real[]::new));
            return alsoMultiplied ? sum.plus(eta[7].times(eta[8])) : sum;
        };
        Graph tape = Graph.tape();
        Real expected = formula.apply(tape.inputs(point));
        Graph trace = Graph.trace();
        CompiledDensity compiled = TraceCompiler.density(trace, formula.apply(trace.inputs(point.length)));
        double[] gradient = new double[point.length];
        assertThat(compiled.newDensity().logDensity(point, gradient)).isCloseTo(expected.value(), within(1e-7));
        assertThat(gradient)
                .containsExactly(
                        Arrays.copyOf(
                                ReverseSweep.adjoints(tape, new Real[] {expected}, new double[] {1}), point.length),
                        within(1e-7));
        // The operator alone would cost 0.4 for each entry.
        assertThat(compiled.cost() < 0.4 * matrix.length).isEqualTo(fused);
    }

    @Test
    void aNormalRegressionCostsTheSameForAnyNumberOfRows() {
        assertThat(cost(Formulas.GROUPED_REGRESSION, 10_000)).isEqualTo(cost(Formulas.GROUPED_REGRESSION, 1_000));
        assertThat(cost(Formulas.MIXTURE, 10_000)).isGreaterThan(5 * cost(Formulas.MIXTURE, 1_000));
    }

    @Test
    void reducingRowsKeepsTheDigitsOfDataFarFromZero() {
        Graph trace = Graph.trace();
        Real mean = trace.inputs(1)[0];
        Real sum = Real.sum(IntStream.range(0, 100)
                .mapToObj(i -> mean.minus(1e8 + i % 2).square())
                .toArray(Real[]::new));
        assertThat(TraceCompiler.density(trace, sum).newDensity().logDensity(new double[] {1e8}))
                .isCloseTo(50, within(1e-5));
    }

    @Test
    void aFailedGuardRejectsThePoint() {
        Graph trace = Graph.trace();
        Real[] x = trace.inputs(1);
        Checks.positive("x", x[0]);
        Density density = TraceCompiler.density(trace, x[0]).newDensity();
        assertThat(density.logDensity(new double[] {2})).isEqualTo(2);
        assertThat(density.logDensity(new double[] {-2}, new double[1])).isNaN();
        assertThatThrownBy(
                        () -> TraceCompiler.operator(trace, x).newWorkspace().forward(new double[] {-2}, new double[1]))
                .isInstanceOf(Rejection.class);
    }

    private static double cost(Formulas formula, int rows) {
        Graph trace = Graph.trace();
        return TraceCompiler.density(trace, formula.of(trace.inputs(Formulas.INPUTS), rows))
                .cost();
    }

    private static int total(List<Integer> sizes) {
        return sizes.stream().mapToInt(Integer::intValue).sum();
    }

    private static List<Integer> methodSizes(Formulas formula, int rows) {
        Graph trace = Graph.trace();
        Circuit circuit = TraceOptimiser.sum(trace, formula.of(trace.inputs(Formulas.INPUTS), rows));
        List<CodeSizeEvaluator> methods = new ArrayList<>();
        for (byte[] classFile : TraceCompiler.generate(circuit, true).classFiles()) {
            new ClassReader(classFile)
                    .accept(
                            new ClassVisitor(Opcodes.ASM9) {
                                @Override
                                public MethodVisitor visitMethod(
                                        int access, String name, String type, String signature, String[] exceptions) {
                                    methods.add(new CodeSizeEvaluator(null));
                                    return methods.get(methods.size() - 1);
                                }
                            },
                            0);
        }
        return methods.stream().map(CodeSizeEvaluator::getMaxSize).toList();
    }
}
