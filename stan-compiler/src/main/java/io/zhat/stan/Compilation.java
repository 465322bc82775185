package io.zhat.stan;

import io.zhat.stan.backend.CompiledDensity;
import io.zhat.stan.backend.TraceCompiler;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.eval.BoundProgram;
import io.zhat.stan.eval.Fault;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.optimise.TraceOptimiser;
import io.zhat.stan.prior.PriorAnalysis;
import io.zhat.stan.source.DeepStack;
import io.zhat.stan.tree.Program;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** The compiler's phases in a line. The functions of a model are compiled when they are first asked for. */
final class Compilation {
    final Program program;
    final DataSet data;
    final BoundProgram bound;
    final Supplier<CompiledDensity> density = once(() -> compileDensity(true));
    final Supplier<CompiledDensity> densityWithoutJacobian = once(() -> compileDensity(false));
    final Supplier<Operator> draw = once(this::compileDraw);

    final Supplier<PriorAnalysis> analysis = once(this::analyse);

    final AtomicBoolean drawFaultReported = new AtomicBoolean();

    private Compilation(Program program, DataSet data, long seed) {
        this.program = program;
        this.data = data.boundTo(program);
        bound = new BoundProgram(program, this.data, seed);
    }

    static Compilation of(Supplier<Program> program, DataSet data, long seed) {
        return once(() -> new Compilation(program.get(), data, seed)).get();
    }

    private CompiledDensity compileDensity(boolean withJacobian) {
        return TraceCompiler.density(() -> {
            BoundProgram.Trace trace = bound.traceDensity(withJacobian);
            return TraceOptimiser.sum(trace.graph(), trace.results().real());
        });
    }

    private PriorAnalysis analyse() {
        return new PriorAnalysis(bound);
    }

    private Operator compileDraw() {
        BoundProgram.Trace trace = bound.traceDraw();
        return TraceCompiler.forwardOnly(trace.graph(), trace.results().toReals());
    }

    /** Returns a phase that runs at most once, on a thread with a deep stack, and whose faults are bad input. */
    static <T> Supplier<T> once(Supplier<T> phase) {
        return DeepStack.once(() -> {
            try {
                return phase.get();
            } catch (Fault fault) {
                throw fault.toBadInput();
            }
        });
    }
}
