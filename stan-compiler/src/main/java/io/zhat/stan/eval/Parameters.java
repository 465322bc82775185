package io.zhat.stan.eval;

import io.zhat.model.PartNames;
import io.zhat.model.Variable;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.source.Span;
import io.zhat.stan.transform.Transform;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variables of the parameters block, and the coordinates that each is made from. It is immutable. */
final class Parameters {
    private record Parameter(SizedVariable variable, List<SizedVariable.Piece> pieces) {}

    /** The coordinates of a piece: from {@code from} to before {@code to}. */
    private record CoordinateRange(int from, int to) {}

    /** A unit in the last of the six digits that CmdStan writes by default, relative to the largest element. */
    private static final double ROUNDING = 1e-5;

    private static final Pattern COMPLEX_PART = Pattern.compile("(.+?)(\\[,*])?\\.(real|imag)");

    private final List<Parameter> parameters = new ArrayList<>();
    private final Map<SizedVariable.Piece, CoordinateRange> coordinates = new LinkedHashMap<>();
    private final int dimension;

    Parameters(List<Statement.Declare> declarations, Expressions expressions, Frame data) {
        int next = 0;
        for (Statement.Declare declaration : declarations) {
            SizedVariable variable = SizedVariable.of(declaration, expressions, data);
            List<SizedVariable.Piece> pieces = variable.pieces();
            parameters.add(new Parameter(variable, pieces));
            for (SizedVariable.Piece piece : pieces) {
                int size = Constraints.placed(
                        piece,
                        () -> Transform.dimension(piece.declaration.constraint().kind(), piece.shape));
                coordinates.put(piece, new CoordinateRange(next, next + size));
                next += size;
            }
        }
        dimension = next;
    }

    int dimension() {
        return dimension;
    }

    /** Adds the coordinates to a trace as its inputs. If they fill the memory, the largest parameter is to blame. */
    Real[] inputs(Machine machine) {
        parameters.stream()
                .map(Parameter::variable)
                .max(Comparator.comparingDouble(SizedVariable::numbers))
                .ifPresent(largest -> machine.enter(largest.declaration.span()));
        Graph trace = Objects.requireNonNull(machine.trace);
        return trace.inputs(dimension);
    }

    /** Returns the declaration that a coordinate belongs to. */
    Statement.Declare declarationOf(int coordinate) {
        return coordinates.keySet().stream()
                .filter(piece -> coordinate < coordinatesOf(piece).to())
                .findFirst()
                .orElseThrow()
                .declaration;
    }

    /** Declares the parameters in the frame, and adds their Jacobians to the target. */
    void constrain(Real[] point, Machine machine, Frame frame) {
        declare(
                frame,
                piece -> constrain(
                        piece,
                        Arrays.copyOfRange(
                                point,
                                coordinatesOf(piece).from(),
                                coordinatesOf(piece).to()),
                        machine,
                        frame));
    }

    /** Declares the parameters in the frame as inputs of the trace, with no transform between. */
    void declareAsInputs(PriorTrace trace, Expressions expressions, Frame frame) {
        declare(frame, piece -> {
            Constraint constraint = piece.declaration.constraint();
            Value value =
                    Value.of(trace.graph().inputs(Value.sizeOf(piece.shape))).view(0, piece.shape);
            trace.add(new PriorTrace.Parameter(
                    piece.declaration,
                    coordinatesOf(piece).from(),
                    value,
                    expressions.optional(constraint.lower(), frame),
                    expressions.optional(constraint.upper(), frame),
                    expressions.optional(constraint.offset(), frame),
                    expressions.optional(constraint.multiplier(), frame)));
            return value;
        });
    }

    /** Moves {@code point} so that the variables that draws report under these names take the given values. */
    void unconstrain(Map<String, double[]> values, double[] point, Machine machine, Frame frame) {
        for (Parameter parameter : parameters) {
            SizedVariable variable = parameter.variable();
            int start = 0;
            for (Variable leaf : variable.reported(Variable.Role.PARAMETER)) {
                double[] given = given(values, leaf.name(), variable.declaration.span());
                if (given != null && given.length != leaf.size()) {
                    throw new Fault(
                            variable.declaration.span(),
                            leaf.name() + " has " + leaf.size() + " values, but " + given.length + " are given");
                }
                for (SizedVariable.Piece piece : parameter.pieces()) {
                    int from = piece.offset - start;
                    int to = from + Value.sizeOf(piece.shape);
                    if (given != null && from >= 0 && to <= given.length) {
                        unconstrain(
                                piece,
                                Value.constants(Arrays.copyOfRange(given, from, to), piece.shape),
                                point,
                                machine,
                                frame);
                    }
                }
                start += leaf.size();
            }
            declare(
                    parameter,
                    frame,
                    piece -> constrain(
                            piece,
                            Real.constants(Arrays.copyOfRange(
                                    point,
                                    coordinatesOf(piece).from(),
                                    coordinatesOf(piece).to())),
                            machine,
                            frame));
        }
    }

    private void unconstrain(SizedVariable.Piece piece, Value value, double[] point, Machine machine, Frame frame) {
        try {
            Constraints.check(piece, value, machine, frame);
        } catch (Fault broken) {
            if (!isValidButForRounding(value, Constraints.transform(piece, machine, frame))) {
                throw broken;
            }
        }
        double[] free = Constraints.placed(
                piece, () -> Constraints.transform(piece, machine, frame).unconstrain(value));
        if (!Arrays.stream(free).allMatch(Double::isFinite)) {
            throw new Fault(
                    piece.declaration.span(),
                    "the value given for " + piece.name()
                            + " is on its boundary or is not finite; give one strictly inside");
        }
        System.arraycopy(free, 0, point, coordinatesOf(piece).from(), free.length);
    }

    /** A simplex that was written with few digits no longer sums to 1, but its coordinates lead back to one that does. */
    private static boolean isValidButForRounding(Value value, Transform transform) {
        try {
            double[] given = value.toDoubles();
            double[] valid = transform
                    .constrain(Real.constants(transform.unconstrain(value)), term -> {})
                    .toDoubles();
            double tolerance =
                    ROUNDING * Arrays.stream(given).map(Math::abs).max().orElse(0);
            return IntStream.range(0, given.length).allMatch(i -> Math.abs(given[i] - valid[i]) <= tolerance);
        } catch (Rejection invalid) {
            return false;
        }
    }

    /** A file gives complex numbers as pairs under the variable's own name. */
    private static double @Nullable [] given(Map<String, double[]> values, String leaf, Span span) {
        Matcher part = COMPLEX_PART.matcher(leaf);
        double[] pairs = part.matches() ? values.get(part.group(1)) : null;
        for (String name : values.keySet()) {
            if (pairs == null && !name.equals(leaf) && PartNames.isWithin(leaf, name)) {
                throw new Fault(span, name + " holds tuples; give each as {\"1\": ..., \"2\": ...}");
            }
        }
        boolean real = leaf.endsWith("real");
        return pairs == null
                ? values.get(leaf)
                : IntStream.range(0, pairs.length)
                        .filter(i -> i % 2 == (real ? 0 : 1))
                        .mapToDouble(i -> pairs[i])
                        .toArray();
    }

    private static Value constrain(SizedVariable.Piece piece, Real[] free, Machine machine, Frame frame) {
        Span span = piece.declaration.span();
        machine.enter(span);
        return Constraints.placed(
                piece,
                () -> Constraints.transform(piece, machine, frame)
                        .constrain(free, term -> machine.incrementJacobian(span, term)));
    }

    private void declare(Frame frame, Function<SizedVariable.Piece, Value> valueOf) {
        parameters.forEach(parameter -> declare(parameter, frame, valueOf));
    }

    private static void declare(Parameter parameter, Frame frame, Function<SizedVariable.Piece, Value> valueOf) {
        frame.declare(
                parameter.variable().declaration.symbol(),
                parameter.variable().assemble(parameter.pieces(), valueOf),
                Real.ONE);
    }

    private CoordinateRange coordinatesOf(SizedVariable.Piece piece) {
        return Objects.requireNonNull(coordinates.get(piece));
    }
}
