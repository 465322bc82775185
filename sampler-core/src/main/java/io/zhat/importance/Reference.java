package io.zhat.importance;

import io.zhat.model.Model;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The distribution that estimators draw from, and that annealing starts from: a product of mixtures over disjoint
 * blocks of coordinates, mixed with the model's prior. Most models have one block. With n blocks of two modes each, 2 n
 * components hold all 2^n modes.
 *
 * @param blocks a partition of the coordinates; none for the prior alone
 * @param factors the mixture over each block
 * @param priorShare the prior's share of the whole; 0 for a model that has none
 */
public record Reference(List<CoordinateBlock> blocks, List<Mixture> factors, double priorShare)
        implements FittedProposal {
    /** The model's prior alone. */
    public static final Reference PRIOR = new Reference(List.of(), List.of(), 1);

    public Reference {
        blocks = List.copyOf(blocks);
        factors = List.copyOf(factors);
    }

    public static Reference of(Mixture mixture) {
        return new Reference(List.of(CoordinateBlock.all(mixture.dimension())), List.of(mixture), 0);
    }

    /** Returns the number of fitted components in all factors. */
    public int size() {
        return factors.stream().mapToInt(Mixture::size).sum();
    }

    public boolean hasFunnel() {
        return factors.stream().anyMatch(Mixture::hasFunnel);
    }

    public Reference withPriorShare(double share) {
        return new Reference(blocks, factors, share);
    }

    /** Returns this with the factor that {@code factor} gives for the index of each block. */
    public Reference withFactors(IntFunction<Mixture> factor) {
        return new Reference(
                blocks, IntStream.range(0, blocks.size()).mapToObj(factor).toList(), priorShare);
    }

    public Reference withHeavyTails() {
        return withFactors(b -> factors.get(b).withHeavyTails());
    }

    /** Counts the fitted part alone. */
    @Override
    public double cost() {
        return factors.stream().mapToDouble(Mixture::cost).sum();
    }

    @Override
    public ReferenceSampler newSampler(Model model) {
        return new ReferenceSampler(this, priorShare > 0 ? model.prior().orElseThrow() : null);
    }

    /** Returns a sampler of the fitted part alone. */
    public ReferenceSampler newFittedSampler() {
        return new ReferenceSampler(withPriorShare(0), null);
    }

    @Override
    public void write(StateWriter out) {
        out.writeList(blocks, block -> block.write(out));
        out.writeList(factors, factor -> factor.write(out));
        out.writeDouble(priorShare);
    }

    public static Reference read(StateReader in) {
        return new Reference(
                in.readList(() -> CoordinateBlock.read(in)), in.readList(() -> Mixture.read(in)), in.readDouble());
    }
}
