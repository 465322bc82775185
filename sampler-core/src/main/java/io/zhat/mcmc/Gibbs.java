package io.zhat.mcmc;

import io.zhat.Internal;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** Gibbs sampling (Geman and Geman 1984): a transition is one sweep through the blocks, in order. */
@Internal
public record Gibbs(List<Block> blocks) implements Kernel.Factory {
    /** Returns the method, for {@link ChainSettings#of}. Every coordinate must be in at least one block. */
    public static Gibbs of(Block... blocks) {
        return new Gibbs(List.of(blocks));
    }

    @Override
    public Kernel create(Target target, ChainSettings settings) {
        BitSet covered = new BitSet();
        blocks.stream().flatMapToInt(Block::coordinates).forEach(coordinate -> {
            if (coordinate < 0 || coordinate >= target.dimension()) {
                throw new BadInputException("a block has coordinate " + coordinate + ", but the model's run from 0 to "
                        + (target.dimension() - 1));
            }
            covered.set(coordinate);
        });
        if (covered.cardinality() < target.dimension()) {
            throw new BadInputException(
                    "coordinate " + covered.nextClearBit(0) + " is in no block, so it would never move");
        }
        return new Sweep(
                target.density(),
                blocks.stream().map(block -> block.newKernel(target, settings)).toArray(Kernel[]::new));
    }

    @Override
    public Kernel.Factory forModel(Model model) {
        if (!model.hasGradient() && blocks.stream().anyMatch(Block::usesGradient)) {
            throw new BadInputException(
                    "the kernel of a block needs a gradient, and the model has none; use slice or mh");
        }
        return this;
    }

    @Override
    public void disperse(double[] point, UniformRandomProvider random) {
        blocks.forEach(block -> block.disperse(point, random));
    }

    private static final class Sweep implements Kernel {
        private final Density density;
        private final Kernel[] kernels;
        private final boolean[] ready;
        private final Transition part = new Transition();

        Sweep(Density density, Kernel[] kernels) {
            this.density = density;
            this.kernels = kernels;
            ready = new boolean[kernels.length];
        }

        @Override
        public void step(Position position, RandomStream random, Transition report) {
            sweep(-1, position, random, report);
        }

        /** No block is ready before the default length, since its conditional changes until the others have settled. */
        @Override
        public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
            return sweep(iteration, position, random, report) && iteration + 1 >= DEFAULT_WARMUP;
        }

        /** The iteration is negative after warm-up. Returns whether every block is ready. */
        private boolean sweep(int iteration, Position position, RandomStream random, Transition report) {
            boolean allReady = true;
            for (int i = 0; i < kernels.length; i++) {
                part.clear();
                if (iteration < 0 || ready[i]) {
                    kernels[i].step(position, random, part);
                } else {
                    ready[i] = kernels[i].warmUp(iteration, position, random, part);
                }
                allReady &= ready[i];
                report.append(part, i);
            }
            // The energy of a block says nothing of the whole.
            report.setTrajectory(report.depth(), report.leapfrogs(), report.divergent(), Double.NaN);
            if (position.isLogDensityForgotten()) {
                position.evaluate(density, false);
            }
            if (!Double.isFinite(position.logDensity())) {
                throw new BadInputException("a conditional drew a point where the model's log density is not finite;"
                        + " conditionals must draw unconstrained coordinates, and belong to that density");
            }
            return allReady;
        }

        @Override
        public void save(StateWriter out) {
            for (int i = 0; i < kernels.length; i++) {
                out.writeBoolean(ready[i]);
                kernels[i].save(out);
            }
        }

        @Override
        public void restore(StateReader in) {
            for (int i = 0; i < kernels.length; i++) {
                ready[i] = in.readBoolean();
                kernels[i].restore(in);
            }
        }
    }
}
