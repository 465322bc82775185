package io.zhat.stan.eval;

import io.zhat.stan.graph.Graph;
import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.ReverseSweep;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds, by plain evaluation, why a point has no finite density or gradient. */
public final class Explanation {
    private Explanation() {}

    public static Optional<String> of(BoundProgram program, double[] point) {
        Graph tape = Graph.tape();
        try {
            Real target = program.logDensity(tape.inputs(point), (place, amount) -> {
                if (!Double.isFinite(amount.value())) {
                    throw new Fault(place, "this adds " + amount + " to the log density");
                }
            });
            double[] gradient = ReverseSweep.adjoints(tape, new Real[] {target}, new double[] {1});
            return IntStream.range(0, point.length)
                    .filter(i -> !Double.isFinite(gradient[i]))
                    .mapToObj(i ->
                            program.parameterOf(i).span().describe("the gradient by this parameter is " + gradient[i]))
                    .findFirst();
        } catch (Fault fault) {
            return Optional.of(fault.describe());
        } catch (Rejection rejection) {
            return Optional.of("the gradient cannot be computed: " + rejection.getMessage());
        }
    }
}
