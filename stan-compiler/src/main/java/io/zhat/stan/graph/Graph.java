package io.zhat.stan.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Records what is done with {@link Real} numbers, for one thread. A <em>trace</em> has inputs without values and goes
 * to the compiler. A <em>tape</em> computes as it records, and gives derivatives by a plain reverse sweep.
 *
 * <p>A trace holds both sides of a branch on an unknown value. The <em>path</em> is the condition under which the code
 * now being traced really runs.
 *
 * <p>A trace with an <em>oracle</em> may ask it for the value of an integer. It then holds only for the inputs at which
 * the answers are the same.
 */
public final class Graph {
    private record Fact(String property, List<Integer> nodes) {}

    private final Nodes nodes = new Nodes();
    private final boolean tape;
    private final @Nullable ToIntFunction<Real> oracle;
    private final Map<Integer, Integer> decided = new HashMap<>();
    private final List<Real> guards = new ArrayList<>();
    private final List<Real> kept = new ArrayList<>();
    private final Set<Fact> facts = new HashSet<>();
    private final Map<Integer, Operator.Workspace> workspaces = new HashMap<>();
    private Range[] ranges = new Range[64];
    private double[] values = new double[64];
    private int site;
    private Real path = Real.ONE;
    private int pathStart;

    /** The path as {@link #setPath} left it, before {@link #where} narrowed it. */
    private Real statementPath = Real.ONE;

    /** The conjunction of the first so many guards. */
    private Real valid = Real.ONE;

    private int validated;

    private Graph(boolean tape, @Nullable ToIntFunction<Real> oracle) {
        this.tape = tape;
        this.oracle = oracle;
    }

    public static Graph trace() {
        return new Graph(false, null);
    }

    public static Graph trace(ToIntFunction<Real> oracle) {
        return new Graph(false, oracle);
    }

    public static Graph tape() {
        return new Graph(true, null);
    }

    public boolean isTape() {
        return tape;
    }

    public boolean canDecide() {
        return oracle != null;
    }

    /** Returns the value of an integer as the oracle gives it, or throws {@link NotKnown} if there is none. */
    public int decide(Real integer) {
        if (integer.isConstant()) {
            return integer.intValue();
        }
        if (oracle == null) {
            throw new NotKnown();
        }
        return decided.computeIfAbsent(integer.node(), unused -> oracle.applyAsInt(integer));
    }

    /** As {@link #decide}, but gives up a path that is not taken, since its numbers mean nothing. */
    int decideOnPath(Real integer) {
        if (!statementPath.isConstant() && decide(statementPath) == 0) {
            throw new Rejection("this code does not run");
        }
        return decide(integer);
    }

    public Nodes nodes() {
        return nodes;
    }

    /** Adds inputs without values to a trace. Inputs come before all other nodes. */
    public Real[] inputs(int count) {
        return inputs(new double[count]);
    }

    /** Adds inputs. Only a tape uses their values. */
    public Real[] inputs(double[] given) {
        Real[] inputs = new Real[given.length];
        Arrays.setAll(inputs, i -> add(Ops.INPUT, given[i], Range.ANY));
        return inputs;
    }

    /** Returns the number that a reference of {@link #nodes()} stands for. */
    public Real real(int reference) {
        if (Nodes.isConstant(reference)) {
            return Real.of(nodes.constant(reference));
        }
        return new Real(this, reference, tape ? values[reference] : Double.NaN);
    }

    public int reference(Real number) {
        if (number.isConstant()) {
            return nodes.addConstant(number.storedValue());
        }
        if (number.graph() != this) {
            throw new IllegalArgumentException("the number belongs to another graph");
        }
        return number.node();
    }

    /** Sets the site of the nodes that follow; see {@link Nodes#site}. */
    public void setSite(int site) {
        this.site = site;
    }

    public Real path() {
        return path;
    }

    public void setPath(Real path) {
        statementPath = path;
        enterPath(path);
    }

    private void enterPath(Real path) {
        this.path = path;
        pathStart = nodes.size();
    }

    /** Traces {@code formula} as code that runs only where {@code condition}, which is 0 or 1, holds. */
    public <T> T where(Real condition, Supplier<T> formula) {
        Real outer = path;
        enterPath(outer.and(condition));
        try {
            return formula.get();
        } finally {
            enterPath(outer);
        }
    }

    /** Makes the traced function reject its input where the path is taken and {@code condition}, 0 or 1, fails. */
    public void guard(Real condition) {
        guards.add(path.not().or(condition));
    }

    /** Returns the conditions that a valid input meets. */
    public List<Real> guards() {
        return guards;
    }

    /**
     * Returns 1 where all guards so far hold. Compiled code checks its guards last, so what must not run after a
     * rejection, such as a loop that might never end, runs on this condition.
     */
    public Real validSoFar() {
        if (validated < guards.size()) {
            Real outer = path;
            enterPath(Real.ONE);
            Real[] fresh = guards.subList(validated, guards.size()).toArray(Real[]::new);
            valid = Real.sum(fresh).plus(valid).equalTo(Real.of(fresh.length + 1));
            validated = guards.size();
            enterPath(outer);
        }
        return valid;
    }

    /** Has a result, which is never NaN, computed even if nothing reads it: its operator may reject the input. */
    public void keep(Real result) {
        kept.add(result.equalTo(result));
    }

    /** Returns conditions that always hold, but that compiled code must compute. */
    public List<Real> kept() {
        return kept;
    }

    /** Records that numbers have a joint property, such as being a simplex, and returns whether that is news. */
    public boolean establish(String property, Real[] numbers) {
        if (tape || !path.is(1) || Arrays.stream(numbers).anyMatch(Real::isConstant)) {
            return true;
        }
        return facts.add(
                new Fact(property, Arrays.stream(numbers).map(Real::node).toList()));
    }

    Range range(int node) {
        return ranges[node];
    }

    void narrow(int node, Range range) {
        if (range.isWithin(ranges[node])) {
            ranges[node] = range;
        }
    }

    Operator.Workspace workspace(int node) {
        return Objects.requireNonNull(workspaces.get(node));
    }

    Real record(Op op, Real a, Real b, Real c) {
        int arity = op.arity();
        int first = gated(a, op, 0);
        int second = arity > 1 ? gated(b, op, 1) : 0;
        int third = arity > 2 ? gated(c, op, 2) : 0;
        nodes.pushOperand(first);
        if (arity > 1) {
            nodes.pushOperand(second);
        }
        if (arity > 2) {
            nodes.pushOperand(third);
        }
        if (tape) {
            return add(op, op.formula().of(a.storedValue(), b.storedValue(), c.storedValue()), Range.ANY);
        }
        return add(op, Double.NaN, rangeOf(op, a, b, c));
    }

    /** Returns the outputs of {@code operator}. In a trace it runs later, even if its inputs are constants. */
    public Real[] record(Operator operator, Real[] inputs) {
        if (path.isConstant()) {
            return recordApplication(operator, inputs);
        }
        Real[] withPath = Arrays.copyOf(inputs, inputs.length + 1);
        withPath[inputs.length] = path;
        return recordApplication(new GuardedOperator(operator, inputs.length), withPath);
    }

    private Real[] recordApplication(Operator operator, Real[] inputs) {
        double[] outputs = new double[operator.outputs()];
        if (tape) {
            Operator.Workspace workspace = operator.newWorkspace();
            workspace.forward(Real.values(inputs), outputs);
            workspaces.put(nodes.size(), workspace);
        }
        for (Real input : inputs) {
            nodes.pushOperand(reference(input));
        }
        int application = add(Op.applying(operator), Double.NaN, Range.ANY).node();
        Real[] results = new Real[outputs.length];
        for (int i = 0; i < results.length; i++) {
            nodes.pushOperand(application);
            results[i] = add(Ops.RESULT, outputs[i], Range.ANY);
        }
        return results;
    }

    Real[] recordProduct(double[] matrix, int rows, Real[] vector) {
        int[] references = Arrays.stream(vector)
                .mapToInt(x -> x.isConstant() ? -1 : gated(x, Ops.LINEAR, 0))
                .toArray();
        Real[] product = new Real[rows];
        for (int row = 0; row < rows; row++) {
            int start = row * vector.length;
            double offset = 0;
            for (int k = 0; k < vector.length; k++) {
                offset += vector[k].isConstant() ? matrix[start + k] * vector[k].value() : 0;
            }
            nodes.pushOperand(nodes.addConstant(offset));
            for (int k = 0; k < vector.length; k++) {
                if (!vector[k].isConstant()) {
                    nodes.pushOperand(nodes.addConstant(matrix[start + k]));
                    nodes.pushOperand(references[k]);
                }
            }
            product[row] = add(Ops.LINEAR, Double.NaN, Range.ANY);
        }
        return product;
    }

    /** A number from outside the path enters through a gate, which keeps in the NaNs of a side that is not taken. */
    private int gated(Real number, Op user, int position) {
        int reference = reference(number);
        if (path.isConstant() || number.isConstant() || reference >= pathStart || !user.isDifferentiableBy(position)) {
            return reference;
        }
        nodes.pushOperand(path.node());
        nodes.pushOperand(reference);
        return add(Ops.GATE, Double.NaN, number.range()).node();
    }

    private static Range rangeOf(Op op, Real a, Real b, Real c) {
        return switch (op.kind()) {
            case ADD, DIVIDE -> a.range().union(b.range()).union(Range.NON_NEGATIVE);
            case MULTIPLY, MAX -> a.range().union(b.range());
            case SUBTRACT -> a.is(1) && b.range() == Range.UNIT ? Range.UNIT : Range.ANY;
            case SELECT -> b.range().union(c.range());
            case SQRT -> a.range(); // the root of a negative number must still meet its checks
            case SQUARE -> a.range() == Range.UNIT ? Range.UNIT : Range.NON_NEGATIVE;
            default -> op.range();
        };
    }

    private Real add(Op op, double value, Range range) {
        int node = nodes.add(op, site);
        if (node == ranges.length) {
            ranges = Arrays.copyOf(ranges, Nodes.grown(node));
            values = tape ? Arrays.copyOf(values, ranges.length) : values;
        }
        ranges[node] = range;
        if (tape) {
            values[node] = value;
        }
        return new Real(this, node, value);
    }
}
