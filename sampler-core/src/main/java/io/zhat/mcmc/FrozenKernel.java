package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** A kernel as an earlier chain left it. Its warm-up only lets the chain settle, and changes no tuning. */
@Internal
public record FrozenKernel(Kernel kernel) implements Kernel {
    /** A tuned kernel forgets its start within a few transitions. This is about Stan's first window, and some to spare. */
    private static final int BURN_IN = 100;

    /**
     * Makes such kernels for a model of the earlier one's dimension.
     *
     * @param earlier the settings with which the chain ran
     * @param chain what {@link Chain#save} wrote after its warm-up
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Source(ChainSettings earlier, byte[] chain) implements Kernel.Factory {
        @Override
        public Kernel.Factory forModel(Model model) {
            return new Restored(
                    earlier,
                    Chain.restore(model, earlier, new StateReader(chain)).kernelState());
        }

        @Override
        public Kernel create(Target target, ChainSettings settings) {
            throw new BadInputException("an earlier run's metric is for a whole model, not for a block of it");
        }
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Restored(ChainSettings earlier, byte[] state) implements Kernel.Factory {
        @Override
        public Kernel create(Target target, ChainSettings settings) {
            Kernel kernel = earlier.kernel().create(target, earlier.withMaxDepth(settings.maxDepth()));
            kernel.restore(new StateReader(state));
            return new FrozenKernel(kernel);
        }

        @Override
        public boolean usesGradient() {
            return earlier.kernel().usesGradient();
        }
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        kernel.step(position, random, report);
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        step(position, random, report);
        return iteration + 1 >= BURN_IN;
    }

    @Override
    public double stepSize() {
        return kernel.stepSize();
    }

    @Override
    public double[] inverseMetric() {
        return kernel.inverseMetric();
    }

    @Override
    public void save(StateWriter out) {
        kernel.save(out);
    }

    @Override
    public void restore(StateReader in) {
        kernel.restore(in);
    }
}
