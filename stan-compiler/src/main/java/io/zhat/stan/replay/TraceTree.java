package io.zhat.stan.replay;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Range;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.TapeOperator;
import io.zhat.stan.graph.ValueOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs a formula that makes <em>decisions</em>: it asks for integers that depend on its inputs, such as whether a loop
 * goes on. The formula is traced once for each series of outcomes that occurs, and the traces form a tree of straight
 * code, which later calls run without the formula.
 *
 * <p>The same code computes each number whether its path is new or not, so results do not depend on earlier calls.
 */
public final class TraceTree implements Operator {
    // A path past one of these is too long to keep, or too unlikely to come again, and is interpreted.
    private static final int MOST_NODES = 1 << 20;
    private static final int MOST_DECISIONS = 50_000;
    private static final int MOST_INTEGER_DECISIONS = 100;

    /** About 40 MB. A tree that outgrows it starts afresh, and so keeps the paths that the chains now take. */
    private static final long MOST_INSTRUCTIONS = 1 << 20;

    /** Carries a rejection of the input past the formula, which would take it for one of the path that it traces. */
    private static final class Rejected extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Rejected(Rejection rejection) {
            super(rejection.getMessage(), null, false, false);
        }
    }

    private final int outputs;
    private final boolean differentiable;
    private final UnaryOperator<Real[]> formula;
    private volatile TraceSegment root = TraceSegment.root();
    private long instructions;

    public TraceTree(int outputs, boolean differentiable, UnaryOperator<Real[]> formula) {
        this.outputs = outputs;
        this.differentiable = differentiable;
        this.formula = formula;
    }

    @Override
    public int outputs() {
        return outputs;
    }

    /** The paths are not known yet, so this is the cost of a short loop. */
    @Override
    public double cost(int inputs) {
        return 500 + 5.0 * (inputs + outputs);
    }

    @Override
    public Workspace newWorkspace() {
        return new Run();
    }

    /** Counts what a recording added. A few of the longest paths always fit. */
    private synchronized void grew(long added, long pathSize) {
        instructions += added;
        if (instructions > MOST_INSTRUCTIONS + 2 * pathSize) {
            root = TraceSegment.root();
            instructions = 0;
        }
    }

    private final class Run implements Workspace {
        private final RegisterMachine machine = new RegisterMachine();
        private @Nullable Workspace interpreter;
        private TraceSegment last = root;
        private int outcome;

        @Override
        public void forward(double[] in, double[] out) {
            machine.start(in);
            last = root;
            outcome = 0;
            while (last.ending == TraceSegment.Ending.DECISION) {
                TraceSegment next = last.successor(outcome);
                if (next == null) {
                    new Recording(this).record(in.length);
                } else {
                    advance(next);
                }
            }
            if (last.ending == TraceSegment.Ending.INTERPRETED) {
                interpreter().forward(in, out);
            } else {
                machine.readResults(out);
            }
        }

        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            if (last.ending == TraceSegment.Ending.INTERPRETED) {
                interpreter().backward(in, out, outAdjoint, inAdjoint);
            } else {
                machine.backward(outAdjoint, inAdjoint);
            }
        }

        private Workspace interpreter() {
            if (interpreter == null) {
                interpreter = (differentiable
                                ? new TapeOperator(outputs, formula)
                                : new ValueOperator(outputs, formula))
                        .newWorkspace();
            }
            return interpreter;
        }

        private void advance(TraceSegment segment) {
            last = segment;
            machine.forward(segment);
            if (segment.ending == TraceSegment.Ending.DECISION) {
                outcome = machine.outcome(machine.steps() - 1);
            }
        }
    }

    /** Traces the formula from its start. Once it is past the segments that have run, it adds and runs new ones. */
    private final class Recording {
        private final Run run;
        private final Graph trace = Graph.trace(this::decide);
        private final Assembler assembler = new Assembler(trace, differentiable);
        private int decisions;
        private int integerDecisions;
        private long added;
        private long pathSize;

        Recording(Run run) {
            this.run = run;
        }

        void record(int inputs) {
            try {
                extend(traceToEnd(inputs));
            } catch (Rejected rejected) {
                throw new Rejection(String.valueOf(rejected.getMessage()));
            } finally {
                grew(added, pathSize);
            }
        }

        /** Returns the last segment of the path. */
        private TraceSegment traceToEnd(int inputs) {
            try {
                Real[] results = formula.apply(trace.inputs(inputs));
                return trace.nodes().size() > MOST_NODES
                        ? TraceSegment.empty(TraceSegment.Ending.INTERPRETED)
                        : assembler.next(TraceSegment.Ending.RESULTS, results);
            } catch (Rejection rejection) {
                trace.setPath(Real.ONE);
                trace.guard(Real.ZERO);
                return assembler.next(TraceSegment.Ending.RESULTS);
            } catch (NotKnown notKnown) {
                return TraceSegment.empty(TraceSegment.Ending.INTERPRETED);
            }
        }

        private int decide(Real integer) {
            integerDecisions += integer.range() == Range.UNIT ? 0 : 1;
            if (trace.nodes().size() > MOST_NODES
                    || decisions >= MOST_DECISIONS
                    || integerDecisions > MOST_INTEGER_DECISIONS) {
                throw new NotKnown();
            }
            TraceSegment segment = assembler.next(TraceSegment.Ending.DECISION, integer);
            if (decisions == run.machine.steps()) {
                extend(segment);
            }
            pathSize += segment.size();
            return run.machine.outcome(decisions++);
        }

        private void extend(TraceSegment segment) {
            run.last.add(run.outcome, segment);
            added += segment.size();
            pathSize += segment.ending == TraceSegment.Ending.DECISION ? 0 : segment.size();
            try {
                run.advance(segment);
            } catch (Rejection rejection) {
                throw new Rejected(rejection);
            }
        }
    }
}
