package io.zhat.stan.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.random.RandomStream;
import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.function.Call;
import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.function.Overload;
import io.zhat.stan.function.Signatures;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.ReverseSweep;
import io.zhat.stan.library.scalar.ScalarCall;
import io.zhat.stan.matrix.Reductions;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Calls every function of the library at zeros, infinities and ties, on a tape, in generated code and in vector code.
 *
 * <p>An argument is either <em>held</em> on an edge, as {@code rate * time} is at the time 0, or it moves with the one
 * parameter t. The result goes through 1 / (1 + exp(-x)) written out, which makes an infinite result finite, as a
 * mixture does. Wherever that is a smooth function of t, all three must give its derivative.
 */
class EdgePropertiesTest {
    /** For each function. A longer search takes -Dcalls, -Dcompiled and -Dseed. */
    private static final int CALLS = Integer.getInteger("calls", 40);

    /** Compiling is slow, so a call is compiled only if the plain chain rule could fail on it, and only this often. */
    private static final int COMPILED_CALLS = Integer.getInteger("compiled", 1);

    private static final int WIDE = 48;
    private static final double STEP = 1e-6;
    private static final double TOLERANCE = 1e-5;
    private static final double[] EDGES = {0, 0, 0, 1, 1, -1, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    private static final double[] INNER = {0.3, 0.3, 0.7, 1.6};
    private static final Map<String, List<String>> FAMILIES = Map.of(
            "any", List.of("real"),
            "ints", List.of("int"),
            "reals", List.of("real"),
            "vectors", List.of("vector"));

    /** Draws, and the factorisations and inverses that have no derivative at a singular matrix or a repeated eigenvalue. */
    private static final Pattern LEFT_OUT = Pattern.compile(
            ".*_rng|eigen.*|complex_schur.*|svd.*|singular_values|qr.*|.*inverse(_spd)?|mdivide.*|operator\\\\");

    private final Map<String, String> faults = new TreeMap<>();
    private int checked;

    /** An argument's numbers at t = 0, and their slopes. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Operand(Type type, int[] shape, double[] start, double[] speed, boolean data) {
        Value at(Real t) {
            return Value.generate(
                    shape, i -> data ? Real.of(start[i]) : t.times(speed[i]).plus(start[i]));
        }

        @Override
        public String toString() {
            return (data ? "data " : "") + Arrays.toString(start) + (data ? "" : " + t " + Arrays.toString(speed));
        }
    }

    @Test
    void theGradientIsRightWhereverThereIsOne() {
        FunctionTable table = Library.table();
        for (String name : table.names()) {
            RandomStream random = RandomStream.of(Integer.getInteger("seed", 1), name, 0);
            List<Overload> overloads = table.overloads(name);
            int compiled = 0;
            for (int i = 0; i < CALLS && !LEFT_OUT.matcher(name).matches(); i++) {
                Overload overload = overloads.get(random.nextInt(overloads.size()));
                List<Operand> operands = operands(overload, random);
                compiled += check(overload, operands, compiled < COMPILED_CALLS) ? 1 : 0;
            }
        }
        assertThat(faults.values()).isEmpty();
        assertThat(checked).isGreaterThan(100 * CALLS);
    }

    /** Returns whether the call was compiled. */
    private boolean check(Overload overload, List<Operand> operands, boolean mayCompile) {
        List<Type> types = operands.stream().map(Operand::type).toList();
        if (!overload.signature().functionPositions().isEmpty()
                || overload.name().endsWith("_jacobian")
                || overload.signature().match(types).isEmpty()) {
            return false;
        }
        UnaryOperator<Real> f = t -> {
            List<Value> values = operands.stream().map(operand -> operand.at(t)).toList();
            Value result = overload.body().apply(new Call(values, types, ScalarCall.NO_CONTEXT));
            return Reductions.sum(result.map(x -> x.negate().exp().plus(1).inverse()));
        };
        double slope = slope(f);
        Graph tape = Graph.tape();
        Real result = Double.isNaN(slope) ? Real.NAN : valueAt(f, tape.inputs(new double[1])[0]);
        if (Double.isNaN(result.value())) {
            return false;
        }
        checked++;
        String call = overload.name() + operands;
        compare(
                overload,
                call + " on a tape",
                ReverseSweep.adjoints(tape, new Real[] {result}, new double[] {1})[0],
                slope);
        boolean onEdge = IntStream.range(1, tape.nodes().size())
                .anyMatch(node -> Double.isInfinite(tape.real(node).value())
                        || tape.nodes().is(node, Ops.SQRT));
        if (!mayCompile || !onEdge) {
            return false;
        }
        try {
            compare(overload, call + " compiled", compiledSlope(f, 1), slope);
            compare(overload, call + " vectorised", compiledSlope(f, WIDE), slope);
        } catch (NotKnown needsValues) {
            return false; // such a function always runs on a tape
        }
        return true;
    }

    private void compare(Overload overload, String call, double found, double slope) {
        if (!(Math.abs(found - slope) <= TOLERANCE)) {
            faults.putIfAbsent(overload.name(), "\n" + call + " gives " + found + ", not " + slope);
        }
    }

    /** Returns the derivative at 0 by differences, or NaN unless those on both sides agree. */
    private static double slope(UnaryOperator<Real> f) {
        double middle = valueAt(f, Real.ZERO).value();
        double left = (middle - valueAt(f, Real.of(-STEP)).value()) / STEP;
        double right = (valueAt(f, Real.of(STEP)).value() - middle) / STEP;
        return Math.abs(right - left) < TOLERANCE && Math.abs(right) < 100 ? (left + right) / 2 : Double.NaN;
    }

    private static Real valueAt(UnaryOperator<Real> f, Real t) {
        try {
            return f.apply(t);
        } catch (Rejection invalid) {
            return Real.NAN;
        }
    }

    private static double compiledSlope(UnaryOperator<Real> f, int rows) {
        Graph trace = Graph.trace();
        Real sum = Real.sum(Arrays.stream(trace.inputs(rows)).map(f).toArray(Real[]::new));
        double[] gradient = new double[rows];
        double value = TraceCompiler.density(trace, sum).newDensity().logDensity(new double[rows], gradient);
        return Double.isFinite(value) ? gradient[rows - 1] : Double.NaN;
    }

    private static List<Operand> operands(Overload overload, RandomStream random) {
        int size = 2 + random.nextInt(2);
        List<Operand> operands = new ArrayList<>();
        Matcher words = Pattern.compile("(array\\[,*] )?\\w+")
                .matcher(overload.signature().toString().replaceAll("\\)[^)]*$", ""));
        while (words.find()) {
            String word =
                    FAMILIES.getOrDefault(words.group(), List.of(words.group())).get(0);
            boolean real = !word.matches(".*\\b(int|vector|row_vector|matrix)");
            operands.add(operand(real ? word.replaceAll("\\w+$", "real") : word, size, random));
        }
        return operands;
    }

    private static Operand operand(String written, int size, RandomStream random) {
        Type type = Signatures.type(written);
        int[] shape = new int[type.rank()];
        Arrays.fill(shape, size);
        double[] start = new double[Value.sizeOf(shape)];
        double[] speed = new double[start.length];
        boolean integer = type.base() == Type.Base.INT;
        int style = random.nextInt(5);
        for (int i = 0; i < start.length; i++) {
            boolean held = style == 0 || (style < 3 && random.nextBoolean());
            double[] pool = held ? EDGES : INNER;
            boolean tied = i > 0 && (style == 0 || style == 3);
            start[i] = integer ? random.nextInt(3) : tied ? start[0] : pool[random.nextInt(pool.length)];
            if (shape.length > 1 && Double.isInfinite(start[i])) {
                start[i] = 0; // linear algebra has no use for infinities
            }
            speed[i] = tied ? speed[0] : held ? 0 : random.nextDouble() - 0.4;
        }
        if (style == 4 && shape.length == 1 && !integer) { // a corner of the simplex
            Arrays.setAll(start, i -> i == 0 ? 1 : 0);
            Arrays.fill(speed, 0);
        }
        return new Operand(type, shape, start, speed, integer || random.nextInt(4) == 0);
    }
}
