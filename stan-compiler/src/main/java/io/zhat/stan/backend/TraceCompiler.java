package io.zhat.stan.backend;

import io.zhat.stan.codegen.CodeGenerator;
import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.Optimiser;
import io.zhat.stan.schedule.LoopSchedule;
import java.util.List;

/** Compiles traces. A function rejects its input where a guard of the trace fails. */
public final class TraceCompiler {
    private TraceCompiler() {}

    public static CompiledDensity density(Graph trace, Real target) {
        return new CompiledDensity(generate(Optimiser.sum(trace, target), true).executable());
    }

    public static Operator operator(Graph trace, Real[] results) {
        return generate(Optimiser.function(trace, List.of(results)), true).executable();
    }

    /** Returns an operator with no derivative, whose arithmetic rounds as the program is written. */
    public static Operator forwardOnly(Graph trace, Real[] results) {
        return generate(Optimiser.exactFunction(trace, List.of(results)), false).executable();
    }

    static CodeGenerator generate(Circuit circuit, boolean withDerivatives) {
        return new CodeGenerator(circuit, new LoopSchedule(circuit, withDerivatives));
    }
}
