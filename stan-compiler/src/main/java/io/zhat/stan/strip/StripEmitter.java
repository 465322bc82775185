package io.zhat.stan.strip;

import io.zhat.simd.Routine;
import io.zhat.simd.Simd;
import io.zhat.stan.graph.Op;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.strip.StripCode.Step;
import io.zhat.stan.strip.StripCode.Strip;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes the vector loops for lowered nodes. */
final class StripEmitter {
    /** Rough nanoseconds a row, for the cost of a term: arithmetic, exp or log, and a call of scalar code. */
    private static final double CHEAP = 0.1, ELEMENTARY = 0.7, SCALAR = 15;

    private static final Map<Op, Routine.Kind> ROUTINES = Map.ofEntries(
            Map.entry(Ops.ADD, Routine.Kind.ADD),
            Map.entry(Ops.SUBTRACT, Routine.Kind.SUBTRACT),
            Map.entry(Ops.MULTIPLY, Routine.Kind.MULTIPLY),
            Map.entry(Ops.DIVIDE, Routine.Kind.DIVIDE),
            Map.entry(Ops.NEGATE, Routine.Kind.NEGATE),
            Map.entry(Ops.ABS, Routine.Kind.ABS),
            Map.entry(Ops.SQRT, Routine.Kind.SQRT),
            Map.entry(Ops.MAX, Routine.Kind.MAX),
            Map.entry(Ops.LESS, Routine.Kind.LESS),
            Map.entry(Ops.LESS_OR_EQUAL, Routine.Kind.LESS_OR_EQUAL),
            Map.entry(Ops.EQUAL, Routine.Kind.EQUAL),
            Map.entry(Ops.SELECT, Routine.Kind.SELECT),
            Map.entry(Ops.EXP, Routine.Kind.EXP),
            Map.entry(Ops.LOG, Routine.Kind.LOG),
            Map.entry(Ops.LOG1P, Routine.Kind.LOG1P));

    final StripCode code = new StripCode();

    /** What each place of {@link StripMemory#scalars} must hold. */
    final List<Real> scalars = new ArrayList<>();

    double cost;

    private final RowGraph graph;
    private final int[] uses;
    private final Map<Integer, Strip> strips = new HashMap<>();
    private final Map<Double, Strip> constants = new HashMap<>();
    private final Map<Long, Integer> positions = new HashMap<>();

    /** {@code roots} are all the numbers that will be asked for. */
    StripEmitter(RowGraph graph, List<Real> roots) {
        this.graph = graph;
        uses = new int[graph.graph().nodes().size()];
        roots.stream().filter(root -> !root.isConstant()).forEach(root -> uses[root.node()]++);
        graph.ancestors(roots).stream().flatMap(graph::sources).forEach(node -> uses[node]++);
    }

    /** Adds {@code weight} times the sum of a number over the strip to {@code sums[target]}. */
    void sum(Real number, double weight, int target) {
        Real[] x = isOnlyUse(number) ? graph.operands(number) : new Real[0];
        Op op = x.length == 0 ? Ops.INPUT : graph.op(number);
        cost += CHEAP;
        if (op == Ops.ADD || op == Ops.SUBTRACT) {
            sum(x[0], weight, target);
            sum(x[1], op == Ops.ADD ? weight : -weight, target);
        } else if (op == Ops.NEGATE) {
            sum(x[0], -weight, target);
        } else if (op == Ops.LOG1P && graph.op(x[0]) == Ops.EXP) {
            Strip a = strip(x[0]);
            add(List.of(a), m -> m.sums[target] += weight * Simd.sumOfLog1p(m.strips, a.at, m.count));
        } else if (op == Ops.MULTIPLY && graph.dependsOnRow(x[0]) && graph.dependsOnRow(x[1])) {
            Strip a = strip(x[0]);
            Strip b = strip(x[1]);
            add(List.of(a, b), m -> m.sums[target] += weight * Simd.dot(m.strips, a.at, m.strips, b.at, m.count));
        } else if (graph.dependsOnRow(number)) {
            Strip a = strip(number);
            add(List.of(a), m -> m.sums[target] += weight * Simd.sum(m.strips, a.at, m.count));
        } else if (!number.is(0)) {
            int a = scalars(number);
            add(List.of(), m -> m.sums[target] += weight * m.count * m.scalars[a]);
        }
    }

    /** Adds each row's amount to the one of {@code size} sums, from {@code target} on, that its position picks. */
    void scatter(Real amount, Real position, int size, int target) {
        Strip a = strip(amount);
        int offsets = positions(position, size);
        cost += ELEMENTARY;
        add(List.of(a), m -> {
            double[] sums = m.sums;
            double[] values = m.strips;
            int[] picks = m.positions;
            for (int i = 0, at = a.at, count = m.count; i < count; i++) {
                sums[target + picks[offsets + i]] += values[at + i];
            }
        });
    }

    Strip strip(Real number) {
        Strip known = number.isConstant() ? constants.get(number.value()) : strips.get(number.node());
        if (known != null) {
            return known;
        }
        Strip out = newStrip(number);
        if (number.isConstant()) {
            double value = number.value();
            constants.put(value, out);
            write(number, List.of(), out, m -> Arrays.fill(m.strips, out.at, out.at + m.count, value));
        } else if (!graph.dependsOnRow(number)) {
            int a = scalars(number);
            write(number, List.of(), out, m -> Arrays.fill(m.strips, out.at, out.at + m.count, m.scalars[a]));
        } else if (graph.op(number) == Ops.RESULT) {
            application(graph.operands(number)[0]);
            return strip(number);
        } else {
            compute(number, out);
        }
        if (!number.isConstant()) {
            strips.put(number.node(), out);
        }
        return out;
    }

    private void compute(Real number, Strip out) {
        Op op = graph.op(number);
        Real[] x = graph.operands(number);
        Real[] table = graph.table(op);
        if (op == Ops.INPUT) {
            int column = number.node() - graph.firstCell();
            write(
                    number,
                    List.of(),
                    out,
                    m -> Objects.requireNonNull(m.block).read(column, m.from, m.count, m.strips, out.at));
        } else if (table != null) {
            lookUp(number, table, x[0], out);
        } else if (op == Ops.NEGATE && isOnlyUse(x[0]) && graph.op(x[0]) == Ops.ABS) {
            elementwise(number, Simd.routine(Routine.Kind.NEGATIVE_ABS), graph.operands(x[0]), out);
        } else if (!(op == Ops.ADD && predictor(number, out)) && !affine(number, op, x, out)) {
            Routine.Kind kind = ROUTINES.get(op);
            boolean elementary = op == Ops.EXP || op == Ops.LOG || op == Ops.LOG1P;
            cost += !isPerPoint(number) ? 0 : kind == null ? SCALAR : elementary ? ELEMENTARY : 0;
            elementwise(number, kind != null ? Simd.routine(kind) : scalarLoop(op), x, out);
        }
    }

    private void elementwise(Real number, Routine routine, Real[] x, Strip out) {
        Strip a = strip(x[0]);
        Strip b = x.length > 1 ? strip(x[1]) : a;
        Strip c = x.length > 2 ? strip(x[2]) : a;
        write(
                number,
                List.of(a, b, c),
                out,
                m -> routine.run(m.strips, a.at, m.strips, b.at, m.strips, c.at, m.strips, out.at, m.count));
    }

    private static Routine scalarLoop(Op op) {
        Op.Formula formula = op.formula();
        int arity = op.arity();
        return (a, ai, b, bi, c, ci, out, o, n) -> {
            for (int i = 0; i < n; i++) {
                out[o + i] = formula.of(a[ai + i], arity > 1 ? b[bi + i] : 0, arity > 2 ? c[ci + i] : 0);
            }
        };
    }

    /** Writes a sum, difference or product with a shared number without making a strip of that number. */
    private boolean affine(Real number, Op op, Real[] x, Strip out) {
        boolean arithmetic = op == Ops.ADD || op == Ops.SUBTRACT || op == Ops.MULTIPLY;
        if (!arithmetic || !isPerPoint(number) || graph.dependsOnRow(x[0]) == graph.dependsOnRow(x[1])) {
            return false;
        }
        boolean rowFirst = graph.dependsOnRow(x[0]);
        Strip a = strip(x[rowFirst ? 0 : 1]);
        Real shared = x[rowFirst ? 1 : 0];
        int pair;
        if (op == Ops.MULTIPLY) {
            pair = scalars(shared, Real.of(-0.0)); // which, unlike 0, changes no sign
        } else if (op == Ops.ADD) {
            pair = scalars(Real.ONE, shared);
        } else {
            pair = rowFirst ? scalars(Real.ONE, shared.negate()) : scalars(Real.of(-1), shared);
        }
        Routine routine = Simd.routine(Routine.Kind.SCALE_SHIFT);
        write(
                number,
                List.of(a),
                out,
                m -> routine.run(m.strips, a.at, m.scalars, pair, m.scalars, pair + 1, m.strips, out.at, m.count));
        return true;
    }

    /** Writes a sum with two or more products of a column and a coefficient as one product of a matrix and a vector. */
    private boolean predictor(Real number, Strip out) {
        List<Real> columns = new ArrayList<>();
        List<Real> coefficients = new ArrayList<>();
        List<Real> others = new ArrayList<>();
        for (Deque<Real> open = new ArrayDeque<>(List.of(graph.operands(number))); !open.isEmpty(); ) {
            Real addend = open.pop();
            Real[] x = isOnlyUse(addend) ? graph.operands(addend) : new Real[0];
            int data = x.length == 2 && isPerPoint(x[0]) ? 1 : 0;
            if (x.length == 2 && graph.op(addend) == Ops.ADD) {
                open.push(x[1]);
                open.push(x[0]);
            } else if (x.length == 2
                    && graph.op(addend) == Ops.MULTIPLY
                    && !isPerPoint(x[data])
                    && !graph.dependsOnRow(x[1 - data])) {
                columns.add(x[data]);
                coefficients.add(x[1 - data]);
            } else {
                others.add(addend);
            }
        }
        if (columns.size() < 2) {
            return false;
        }
        Strip start = strip(Real.sum(others.toArray(Real[]::new)));
        Strip matrix = sideBySide(columns);
        int factors = scalars(coefficients.toArray(Real[]::new));
        int width = columns.size();
        cost += CHEAP * width;
        write(number, List.of(start), out, m -> {
            if (start.at != out.at) {
                System.arraycopy(m.strips, start.at, m.strips, out.at, m.count);
            }
            Simd.addRows(m.scalars, factors, width, m.strips, matrix.at, StripMemory.LENGTH, m.strips, out.at, m.count);
        });
        return true;
    }

    /** Copies numbers of the data into neighbouring strips, which later steps read too, and returns the first. */
    private Strip sideBySide(List<Real> columns) {
        List<Strip> sources = columns.stream().map(this::strip).toList();
        List<Strip> copies = columns.stream().map(unused -> code.lasting()).toList();
        for (int k = 0; k < columns.size(); k++) {
            Strip source = sources.get(k);
            Strip copy = copies.get(k);
            code.add(
                    false,
                    List.of(),
                    List.of(),
                    m -> System.arraycopy(m.strips, source.at, m.strips, copy.at, m.count));
            if (!columns.get(k).isConstant()) {
                strips.put(columns.get(k).node(), copy);
            }
        }
        return copies.get(0);
    }

    private void lookUp(Real number, Real[] table, Real position, Strip out) {
        int offsets = positions(position, table.length);
        boolean perPoint = isPerPoint(number);
        double[] fixed = perPoint ? new double[0] : Real.values(table);
        int first = perPoint ? scalars(table) : 0;
        write(number, List.of(), out, m -> {
            double[] entries = perPoint ? m.scalars : fixed;
            double[] values = m.strips;
            int[] picks = m.positions;
            for (int i = 0, at = out.at, count = m.count; i < count; i++) {
                values[at + i] = entries[first + picks[offsets + i]];
            }
        });
    }

    /** Returns where the offsets into a table are. Off its path a position may be anything, so it is clamped. */
    private int positions(Real position, int size) {
        long key = ((long) position.node() << Integer.SIZE) | size;
        Integer known = position.isConstant() ? null : positions.get(key);
        if (known != null) {
            return known;
        }
        Strip a = strip(position);
        int offsets = code.newPositions();
        positions.put(key, offsets);
        code.add(isPerPoint(position), List.of(a), List.of(), m -> {
            for (int i = 0; i < m.count; i++) {
                m.positions[offsets + i] = Math.min(Math.max((int) m.strips[a.at + i], 1), size) - 1;
            }
        });
        return offsets;
    }

    /** Runs an operator row by row. A row that it rejects has NaN for all results. */
    private void application(Real application) {
        Operator operator = graph.op(application).operator();
        List<Strip> inputs =
                Arrays.stream(graph.operands(application)).map(this::strip).toList();
        List<Strip> outputs = new ArrayList<>();
        for (int k = 0; k < operator.outputs(); k++) {
            outputs.add(newStrip(application));
            strips.put(application.node() + 1 + k, outputs.get(k));
        }
        int workspace = code.newWorkspace(operator);
        cost += isPerPoint(application) ? operator.cost(inputs.size()) : 0;
        code.add(isPerPoint(application), inputs, outputs, m -> {
            double[] in = new double[inputs.size()];
            double[] out = new double[outputs.size()];
            for (int i = 0; i < m.count; i++) {
                for (int k = 0; k < in.length; k++) {
                    in[k] = m.strips[inputs.get(k).at + i];
                }
                try {
                    m.workspaces[workspace].forward(in, out);
                } catch (Rejection rejection) {
                    Arrays.fill(out, Double.NaN);
                }
                for (int k = 0; k < out.length; k++) {
                    m.strips[outputs.get(k).at + i] = out[k];
                }
            }
        });
    }

    /** Returns the first of neighbouring places for shared numbers. */
    private int scalars(Real... numbers) {
        scalars.addAll(List.of(numbers));
        return scalars.size() - numbers.length;
    }

    private Strip newStrip(Real number) {
        return isPerPoint(number) ? new Strip() : code.lasting();
    }

    private void add(List<Strip> reads, Step step) {
        code.add(true, reads, List.of(), step);
    }

    private void write(Real number, List<Strip> reads, Strip out, Step step) {
        cost += isPerPoint(number) ? CHEAP : 0;
        code.add(isPerPoint(number), reads, List.of(out), step);
    }

    private boolean isPerPoint(Real number) {
        return graph.dependsOnPoint(number);
    }

    /** Returns whether a node of both the row and the point has one user, which may then absorb it. */
    private boolean isOnlyUse(Real number) {
        return graph.dependsOnRow(number)
                && isPerPoint(number)
                && number.node() < uses.length
                && uses[number.node()] == 1
                && graph.table(graph.op(number)) == null;
    }
}
