package io.zhat.stan.backend;

import io.zhat.stan.codegen.ChainRule;
import io.zhat.stan.codegen.CodeGenerator;
import io.zhat.stan.codegen.StraightLineGenerator;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Ops;
import io.zhat.stan.graph.Real;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.TraceOptimiser;
import io.zhat.stan.runtime.Executable;
import io.zhat.stan.schedule.LoopSchedule;
import io.zhat.stan.source.DeepStack;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Compiles traces. A function rejects its input where a guard of the trace fails. */
public final class TraceCompiler {
    private TraceCompiler() {}

    public static CompiledDensity density(Graph trace, Real target) {
        return density(() -> TraceOptimiser.sum(trace, target));
    }

    /** Compiles a sum without keeping it in memory. It is asked for again if a gradient ever comes out NaN. */
    public static CompiledDensity density(Supplier<Circuit> sum) {
        return new CompiledDensity(differentiable(sum));
    }

    public static Operator operator(Graph trace, Real[] results) {
        boolean detached = Arrays.stream(results)
                .allMatch(result -> result.isConstant() || trace.nodes().is(result.node(), Ops.DETACH));
        Optional<Executable> straight = detached
                ? StraightLineGenerator.generate(TraceOptimiser.lowered(trace, List.of(results)))
                : Optional.empty();
        return straight.orElseGet(() -> differentiable(() -> TraceOptimiser.function(trace, List.of(results))));
    }

    /** Returns an operator with no derivative, whose arithmetic rounds as the program is written. */
    public static Operator forwardOnly(Graph trace, Real[] results) {
        return generate(TraceOptimiser.exactFunction(trace, List.of(results)), false)
                .executable();
    }

    private static Executable differentiable(Supplier<Circuit> function) {
        return generate(function.get(), true).executable().withFallback(DeepStack.once(() -> {
            Circuit circuit = function.get();
            return new CodeGenerator(circuit, new LoopSchedule(circuit, true), ChainRule.PAST_INFINITIES).executable();
        }));
    }

    static CodeGenerator generate(Circuit circuit, boolean withDerivatives) {
        return new CodeGenerator(circuit, new LoopSchedule(circuit, withDerivatives), ChainRule.PLAIN);
    }
}
