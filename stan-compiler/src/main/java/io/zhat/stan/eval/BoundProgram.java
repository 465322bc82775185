package io.zhat.stan.eval;

import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A program with its data read and its transformed data computed. It is immutable. */
public final class BoundProgram {
    /** A graph, and the numbers in it that matter. */
    public record Trace(Graph graph, Value results) {}

    /** The least that the compiler needs for each number of a draw: an object, and its place in a few arrays. */
    private static final int REPORTED_BYTES = 48;

    private final Program program;
    private final Frame data;
    private final List<Variable> variables = new ArrayList<>();
    private final List<Statement.Declare> reported = new ArrayList<>();
    private final Parameters parameters;

    /** Throws a {@link Fault} if the data breaks a constraint or the transformed data rejects it. */
    public BoundProgram(Program program, DataSet dataSet, long seed) {
        this.program = program;
        data = new Frame(program.slots());
        Machine machine = new Machine(program, null, Randomness.of(RandomStream.of(seed, "transformed data", 0)));
        for (Statement.Declare declaration : program.data()) {
            machine.enter(declaration.span());
            data.declare(
                    declaration.symbol(),
                    dataSet.read(declaration, part -> machine.expressions.shape(part, data)),
                    Real.ONE);
            try {
                Constraints.check(declaration, machine, data);
            } catch (Fault fault) {
                throw dataSet.fault(declaration, String.valueOf(fault.getMessage()));
            }
        }
        runBlock(program.transformedData(), machine, data);
        report(program.parameters(), Variable.Role.PARAMETER, machine);
        report(program.transformedParameters(), Variable.Role.TRANSFORMED, machine);
        report(program.generatedQuantities(), Variable.Role.GENERATED, machine);
        parameters = new Parameters(program.parameters(), machine.expressions, data);
    }

    public int dimension() {
        return parameters.dimension();
    }

    public List<Variable> variables() {
        return Collections.unmodifiableList(variables);
    }

    /** Returns a hash of the bits of each variable of the transformed data, by its name. */
    public Map<String, Long> transformedDataHashes() {
        Map<String, Long> hashes = new LinkedHashMap<>();
        for (Statement.Declare declaration : declarations(program.transformedData())) {
            long hash = 0;
            for (double element : data.get(declaration.symbol()).toDoubles()) {
                // The rotation brings a change in the sign bit down to where the odd multiplier spreads it.
                hash = (Long.rotateLeft(hash, 29) + Double.doubleToLongBits(element) + 1) * 0x9e3779b97f4a7c15L;
            }
            hashes.put(declaration.symbol().name(), hash);
        }
        return hashes;
    }

    /** Returns the declaration of the parameter that a coordinate belongs to. */
    public Statement.Declare parameterOf(int coordinate) {
        return parameters.declarationOf(coordinate);
    }

    /** Returns the log density as a function of the coordinates. */
    public Trace traceDensity(boolean withJacobian) {
        Statement model = modelBlock();
        return Regions.settle(true, regions -> {
            Graph graph = Graph.trace();
            Machine machine = new Machine(program, graph, Randomness.none());
            machine.use(regions);
            machine.withJacobian = withJacobian;
            Frame frame = withParameters(parameters.inputs(machine), machine);
            runBlock(program.transformedParameters(), machine, frame);
            machine.statements.run(model, frame);
            machine.finish();
            return new Trace(graph, Value.of(machine.target));
        });
    }

    /** Returns the model's terms as functions of the declared parameters. */
    public PriorTrace tracePrior() {
        Statement model = modelBlock();
        return Regions.settle(true, regions -> {
            PriorTrace priorTrace = new PriorTrace();
            Machine machine = new Machine(program, priorTrace.graph(), Randomness.none());
            machine.use(regions);
            Frame frame = data.share();
            parameters.declareAsInputs(priorTrace, machine.expressions, frame);
            machine.priorTrace = priorTrace;
            runBlock(program.transformedParameters(), machine, frame);
            machine.statements.run(model, frame);
            machine.finish();
            return priorTrace;
        });
    }

    /** Returns the values of {@link #variables} as a function of the coordinates and of one more input, a seed. */
    public Trace traceDraw() {
        return Regions.settle(false, regions -> {
            Graph graph = Graph.trace();
            Real[] inputs = graph.inputs(dimension() + 1);
            Machine machine = new Machine(program, graph, Randomness.traced(inputs[dimension()]));
            machine.use(regions);
            Frame frame = withParameters(inputs, machine);
            runBlock(program.transformedParameters(), machine, frame);
            runBlock(program.generatedQuantities(), machine, frame);
            machine.finish();
            return new Trace(
                    graph,
                    Value.of(reported.stream()
                            .flatMap(declaration -> Arrays.stream(
                                    frame.get(declaration.symbol()).toReals()))
                            .toArray(Real[]::new)));
        });
    }

    /** Returns the log density at constants or at the inputs of a tape. */
    public Real logDensity(Real[] point, EvaluationListener listener) {
        Machine machine = new Machine(program, null, Randomness.none());
        machine.listener = listener;
        Frame frame = withParameters(point, machine);
        runBlock(program.transformedParameters(), machine, frame);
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
            runBlock(program.transformedParameters(), machine, frame);
            write(program.transformedParameters(), frame, values, next);
            runBlock(random == null ? List.of() : program.generatedQuantities(), machine, frame);
            return Optional.empty();
        } catch (Fault fault) {
            return Optional.of(fault);
        }
    }

    /** Moves {@code point} so that the named parameters take the given values. */
    public void unconstrain(Map<String, double[]> values, double[] point) {
        parameters.unconstrain(values, point, new Machine(program, null, Randomness.none()), data.share());
    }

    private Frame withParameters(Real[] point, Machine machine) {
        Frame frame = data.share();
        parameters.constrain(point, machine, frame);
        return frame;
    }

    private Statement modelBlock() {
        return new Statement.Block(
                program.model(),
                program.model().isEmpty()
                        ? new Span(new Source("", ""), 0, 0)
                        : program.model().get(0).span());
    }

    private static void runBlock(List<Statement> block, Machine machine, Frame frame) {
        for (Statement statement : block) {
            machine.statements.run(statement, frame);
        }
        declarations(block).forEach(declaration -> Constraints.check(declaration, machine, frame));
    }

    private void report(List<? extends Statement> block, Variable.Role role, Machine machine) {
        for (Statement.Declare declaration : declarations(block)) {
            SizedVariable variable = SizedVariable.of(declaration, machine.expressions, data);
            variable.requireMemory(REPORTED_BYTES);
            variables.addAll(variable.reported(role));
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
