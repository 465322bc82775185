package io.zhat.stan.runtime;

import io.zhat.model.Density;
import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A compiled circuit. Its inputs are the first slots, and its sum is the next. As a density it gives the sum; as an
 * operator it gives the results, and rejects inputs at which the sum of its guards is NaN.
 */
public final class Executable implements Operator {
    /** The numbers of inputs, of slots with and without those that have no adjoint, and of temporary strips. */
    public record Sizes(int inputs, int values, int adjoints, int strips) {}

    private final Sizes sizes;
    private final Function<Memory, Loops[]> loader;
    private final List<CompiledStage> stages;
    private final List<CompiledStage> termStages;
    private final double offset;
    private final Wiring results;
    private final double cost;
    private @Nullable Supplier<Executable> fallback;

    public Executable(
            Sizes sizes,
            Function<Memory, Loops[]> loader,
            List<CompiledStage> stages,
            List<CompiledStage> termStages,
            double offset,
            Wiring results,
            double cost) {
        this.sizes = sizes;
        this.loader = loader;
        this.stages = List.copyOf(stages);
        this.termStages = List.copyOf(termStages);
        this.offset = offset;
        this.results = results;
        this.cost = cost;
    }

    /** Returns this function with another form of it, which takes over wherever a derivative of this one is NaN. */
    public Executable withFallback(Supplier<Executable> other) {
        Executable copy = new Executable(sizes, loader, stages, termStages, offset, results, cost);
        copy.fallback = other;
        return copy;
    }

    @Override
    public int outputs() {
        return results.size();
    }

    @Override
    public double cost(int inputs) {
        return cost;
    }

    @Override
    public Workspace newWorkspace() {
        return new Run();
    }

    public Density newDensity() {
        return new Run();
    }

    private final class Run implements Density, Workspace {
        private final int inputs = sizes.inputs();
        private final Memory memory = new Memory(sizes.values(), sizes.adjoints(), sizes.strips());
        private final Loops[] classes = loader.apply(memory);
        private final CompiledStage.Step[] steps = bind(stages);
        private final CompiledStage.Step[] terms = bind(termStages);
        private @Nullable Run secondTry;

        @Override
        public double logDensity(double[] point) {
            try {
                return sum(point);
            } catch (Rejection rejection) {
                return Double.NaN;
            }
        }

        @Override
        public double logDensity(double[] point, double[] gradient) {
            try {
                runSteps(point);
                Arrays.fill(memory.adjoints, 0);
                for (CompiledStage.Step term : terms) {
                    term.backward();
                }
                double sum = memory.values[inputs];
                if (Double.isFinite(sum)) {
                    runStepsBackward();
                    System.arraycopy(memory.adjoints, 0, gradient, 0, inputs);
                    Run again = secondTryIfNaN();
                    if (again != null) {
                        again.logDensity(point, gradient);
                    }
                }
                return sum;
            } catch (Rejection rejection) {
                return Double.NaN;
            }
        }

        @Override
        public void forward(double[] in, double[] out) {
            if (Double.isNaN(sum(in))) {
                throw new Rejection("a function was given an invalid argument, or rejected it");
            }
            results.writeConstants(out);
            results.gather(memory.values, out);
        }

        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            Arrays.fill(memory.adjoints, 0);
            results.scatterAdd(outAdjoint, memory.adjoints);
            runStepsBackward();
            Run again = secondTryIfNaN();
            if (again == null) {
                Simd.axpy(1, memory.adjoints, 0, inAdjoint, 0, inputs);
            } else {
                again.sum(in);
                again.backward(in, out, outAdjoint, inAdjoint);
            }
        }

        private @Nullable Run secondTryIfNaN() {
            if (fallback == null || !Double.isNaN(Simd.sum(memory.adjoints, 0, inputs))) {
                return null;
            }
            if (secondTry == null) {
                secondTry = fallback.get().new Run();
            }
            return secondTry;
        }

        private double sum(double[] point) {
            runSteps(point);
            for (CompiledStage.Step term : terms) {
                term.forward();
            }
            return memory.values[inputs];
        }

        private void runSteps(double[] point) {
            System.arraycopy(point, 0, memory.values, 0, inputs);
            memory.values[inputs] = offset;
            for (CompiledStage.Step step : steps) {
                step.forward();
            }
        }

        private void runStepsBackward() {
            for (int i = steps.length - 1; i >= 0; i--) {
                steps[i].backward();
            }
        }

        private CompiledStage.Step[] bind(List<CompiledStage> list) {
            return list.stream().map(stage -> stage.bind(memory, classes)).toArray(CompiledStage.Step[]::new);
        }
    }
}
