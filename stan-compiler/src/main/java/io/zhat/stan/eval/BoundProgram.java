package io.zhat.stan.eval;

import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.transform.Transform;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Type;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A program with its data read and its transformed data computed. It is immutable. */
public final class BoundProgram {
    /** A graph, and the numbers in it that matter. */
    public record Trace(Graph graph, Value results) {}

    private final Program program;
    private final Frame data;
    private final List<Variable> variables = new ArrayList<>();
    private final List<Statement.Declare> reported = new ArrayList<>();
    private final int[] starts;

    /** Throws a {@link Fault} if the data breaks a constraint or the transformed data rejects it. */
    public BoundProgram(Program program, DataSet dataSet, long seed) {
        this.program = program;
        data = new Frame(program.slots());
        Machine machine = new Machine(program, null, Randomness.of(RandomStream.of(seed, "transformed data", 0)));
        for (Statement.Declare declaration : program.data()) {
            data.declare(
                    declaration.symbol(),
                    dataSet.read(declaration, machine.expressions.shape(declaration, data)),
                    Real.ONE);
            try {
                check(declaration, machine, data);
            } catch (Fault fault) {
                throw dataSet.fault(declaration, String.valueOf(fault.getMessage()));
            }
        }
        runBlock(program.transformedData(), machine, data, null);
        report(program.parameters(), Variable.Role.PARAMETER, machine);
        report(program.transformedParameters(), Variable.Role.TRANSFORMED, machine);
        report(program.generatedQuantities(), Variable.Role.GENERATED, machine);
        starts = new int[program.parameters().size() + 1];
        for (int i = 0; i < program.parameters().size(); i++) {
            Statement.Declare parameter = program.parameters().get(i);
            int[] shape = machine.expressions.shape(parameter, data);
            starts[i + 1] = starts[i]
                    + placed(
                            parameter,
                            () -> Transform.dimension(parameter.constraint().kind(), shape));
        }
    }

    public int dimension() {
        return starts[starts.length - 1];
    }

    public List<Variable> variables() {
        return Collections.unmodifiableList(variables);
    }

    /** Returns the declaration of the parameter that a coordinate belongs to. */
    public Statement.Declare parameterOf(int coordinate) {
        return program.parameters()
                .get((int) Arrays.stream(starts)
                                .filter(start -> start <= coordinate)
                                .count()
                        - 1);
    }

    /** Returns the log density as a function of the coordinates. */
    public Trace traceDensity(boolean withJacobian) {
        Statement model = modelBlock();
        return Regions.settle(true, regions -> {
            Graph graph = Graph.trace();
            Machine machine = new Machine(program, graph, Randomness.none());
            machine.withJacobian = withJacobian;
            Frame frame = withParameters(graph.inputs(dimension()), machine);
            runBlock(program.transformedParameters(), machine, frame, regions);
            regions.run(model, machine, frame);
            return new Trace(graph, Value.of(machine.target));
        });
    }

    /** Returns the model's terms as functions of the declared parameters. */
    public PriorTrace survey() {
        Statement model = modelBlock();
        return Regions.settle(true, regions -> {
            PriorTrace survey = new PriorTrace();
            Machine machine = new Machine(program, survey.graph(), Randomness.none());
            Expressions expressions = machine.expressions;
            Frame frame = data.share();
            for (int i = 0; i < program.parameters().size(); i++) {
                Statement.Declare parameter = program.parameters().get(i);
                Constraint constraint = parameter.constraint();
                int[] shape = expressions.shape(parameter, frame);
                Value value =
                        Value.of(survey.graph().inputs(Value.sizeOf(shape))).view(0, shape);
                survey.add(new PriorTrace.Parameter(
                        parameter,
                        starts[i],
                        value,
                        expressions.optional(constraint.lower(), frame),
                        expressions.optional(constraint.upper(), frame),
                        expressions.optional(constraint.offset(), frame),
                        expressions.optional(constraint.multiplier(), frame)));
                frame.declare(parameter.symbol(), value, Real.ONE);
            }
            machine.survey = survey;
            runBlock(program.transformedParameters(), machine, frame, regions);
            regions.run(model, machine, frame);
            return survey;
        });
    }

    /** Returns the values of {@link #variables} as a function of the coordinates and of one more input, a seed. */
    public Trace traceDraw() {
        return Regions.settle(false, regions -> {
            Graph graph = Graph.trace();
            Real[] inputs = graph.inputs(dimension() + 1);
            Machine machine = new Machine(program, graph, Randomness.traced(inputs[dimension()]));
            Frame frame = withParameters(inputs, machine);
            runBlock(program.transformedParameters(), machine, frame, regions);
            runBlock(program.generatedQuantities(), machine, frame, regions);
            return new Trace(
                    graph,
                    Value.of(reported.stream()
                            .flatMap(declaration -> Arrays.stream(
                                    frame.get(declaration.symbol()).toReals()))
                            .toArray(Real[]::new)));
        });
    }

    /** Returns the log density at constants or at the inputs of a tape. {@code listener} hears each of its terms. */
    public Real logDensity(Real[] point, BiConsumer<Span, Real> listener) {
        Machine machine = new Machine(program, null, Randomness.none());
        machine.listener = listener;
        Frame frame = withParameters(point, machine);
        runBlock(program.transformedParameters(), machine, frame, null);
        machine.statements.run(modelBlock(), frame);
        return machine.target;
    }

    /**
     * Writes a draw that was rejected: the blocks before the generated quantities as far as they go, then NaN.
     *
     * @param random if given, the generated quantities run once more on it, to find the fault
     * @return the fault, if one was met
     */
    public Optional<Fault> drawWithoutGenerated(
            double[] point, double[] values, @Nullable UniformRandomProvider random) {
        Machine machine = new Machine(program, null, random == null ? Randomness.none() : Randomness.of(random));
        Arrays.fill(values, Double.NaN);
        try {
            Frame frame = withParameters(Real.constants(point), machine);
            int next = write(program.parameters(), frame, values, 0);
            runBlock(program.transformedParameters(), machine, frame, null);
            write(program.transformedParameters(), frame, values, next);
            runBlock(random == null ? List.of() : program.generatedQuantities(), machine, frame, null);
            return Optional.empty();
        } catch (Fault fault) {
            return Optional.of(fault);
        }
    }

    /** Moves {@code point} so that the named parameters take the given values. */
    public void unconstrain(Map<String, double[]> values, double[] point) {
        Machine machine = new Machine(program, null, Randomness.none());
        Frame frame = data.share();
        for (int i = 0; i < program.parameters().size(); i++) {
            Statement.Declare parameter = program.parameters().get(i);
            String name = parameter.symbol().name();
            double[] given = values.get(name);
            if (given != null) {
                int[] shape = machine.expressions.shape(parameter, frame);
                if (given.length != Value.sizeOf(shape)) {
                    throw new Fault(
                            parameter.span(),
                            name + " has " + Value.sizeOf(shape) + " values, but " + given.length + " are given");
                }
                Value value = Value.constants(given, shape);
                frame.declare(parameter.symbol(), value, Real.ONE);
                check(parameter, machine, frame);
                double[] free = placed(
                        parameter, () -> transform(parameter, machine, frame).unconstrain(value));
                if (!Arrays.stream(free).allMatch(Double::isFinite)) {
                    throw new Fault(
                            parameter.span(),
                            "the value given for " + name
                                    + " is on its boundary or is not finite; give one strictly inside");
                }
                System.arraycopy(free, 0, point, starts[i], free.length);
            }
            constrain(i, Real.constants(Arrays.copyOfRange(point, starts[i], starts[i + 1])), machine, frame);
        }
    }

    private Frame withParameters(Real[] point, Machine machine) {
        Frame frame = data.share();
        for (int i = 0; i < program.parameters().size(); i++) {
            constrain(i, Arrays.copyOfRange(point, starts[i], starts[i + 1]), machine, frame);
        }
        return frame;
    }

    private void constrain(int index, Real[] free, Machine machine, Frame frame) {
        Statement.Declare parameter = program.parameters().get(index);
        machine.enter(parameter.span());
        Value value = placed(
                parameter,
                () -> transform(parameter, machine, frame)
                        .constrain(free, term -> machine.incrementJacobian(parameter.span(), term)));
        frame.declare(parameter.symbol(), value, Real.ONE);
    }

    private Statement modelBlock() {
        return new Statement.Block(
                program.model(),
                program.model().isEmpty()
                        ? new Span(new Source("", ""), 0, 0)
                        : program.model().get(0).span());
    }

    private static void runBlock(List<Statement> block, Machine machine, Frame frame, @Nullable Regions regions) {
        for (Statement statement : block) {
            if (regions == null) {
                machine.statements.run(statement, frame);
            } else {
                regions.run(statement, machine, frame);
            }
        }
        declarations(block).forEach(declaration -> check(declaration, machine, frame));
    }

    private static void check(Statement.Declare declaration, Machine machine, Frame frame) {
        if (!declaration.constraint().equals(Constraint.NONE)) {
            machine.enter(declaration.span());
            try {
                transform(declaration, machine, frame)
                        .check(declaration.symbol().name(), frame.get(declaration.symbol()));
            } catch (Rejection rejection) {
                throw Fault.at(declaration.span(), rejection);
            }
        }
    }

    private static Transform transform(Statement.Declare declaration, Machine machine, Frame frame) {
        Expressions expressions = machine.expressions;
        Constraint constraint = declaration.constraint();
        try {
            return Transform.of(
                    declaration.symbol().type(),
                    constraint.kind(),
                    expressions.shape(declaration, frame),
                    expressions.optional(constraint.lower(), frame),
                    expressions.optional(constraint.upper(), frame),
                    expressions.optional(constraint.offset(), frame),
                    expressions.optional(constraint.multiplier(), frame));
        } catch (NotKnown notKnown) {
            throw new SourceException(
                    declaration.span(),
                    "a bound of " + declaration.symbol().name()
                            + " prints, or has an index or a loop that is not known from the data; assign it to a variable first");
        }
    }

    private static <T> T placed(Statement.Declare declaration, Supplier<T> step) {
        try {
            return step.get();
        } catch (Rejection rejection) {
            throw new Fault(declaration.span(), declaration.symbol().name() + ": " + rejection.getMessage());
        }
    }

    private void report(List<? extends Statement> block, Variable.Role role, Machine machine) {
        for (Statement.Declare declaration : declarations(block)) {
            Symbol symbol = declaration.symbol();
            List<Integer> shape = Arrays.stream(machine.expressions.shape(declaration, data))
                    .boxed()
                    .toList();
            variables.add(new Variable(symbol.name(), shape, role, symbol.type().base() == Type.Base.INT));
            reported.add(declaration);
        }
    }

    private static int write(List<? extends Statement> block, Frame frame, double[] values, int start) {
        int next = start;
        for (Statement.Declare declaration : declarations(block)) {
            double[] elements = frame.get(declaration.symbol()).toDoubles();
            System.arraycopy(elements, 0, values, next, elements.length);
            next += elements.length;
        }
        return next;
    }

    private static List<Statement.Declare> declarations(List<? extends Statement> block) {
        return block.stream()
                .filter(Statement.Declare.class::isInstance)
                .map(Statement.Declare.class::cast)
                .toList();
    }
}
