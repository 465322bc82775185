package io.zhat.importance;

import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;

/** Draws from a proposal q and weighs each draw by p / q. Every draw is a group of its own. */
public final class ImportanceSampler implements WeightedSampler {
    private final Proposal.Sampler proposal;
    private final CountingDensity target;
    private final double[] point;
    private double logDensity;

    public ImportanceSampler(Model model, Proposal proposal) {
        this.proposal = proposal.newSampler(model);
        target = new CountingDensity(model.newDensity());
        point = new double[model.dimension()];
    }

    /** Makes a draw and returns its log weight. */
    public double next(RandomStream random) {
        proposal.draw(random, point);
        double logProposal = proposal.logDensity(point);
        // A draw so far out that it overflowed stands for no mass that a double could hold.
        logDensity = Double.isFinite(logProposal) ? target.logDensity(point) : LogSpace.ZERO;
        return logDensity == LogSpace.ZERO ? LogSpace.ZERO : logDensity - logProposal;
    }

    /** Makes {@code count} draws and keeps only what their weights say. */
    public LogWeights batch(RandomStream random, long count) {
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        for (long i = 0; i < count; i++) {
            weights.add(next(random));
        }
        return weights.finish();
    }

    @Override
    public void nextGroup(RandomStream random, Visitor visitor) {
        double logWeight = next(random);
        visitor.accept(point, logDensity, logWeight);
    }

    @Override
    public Work work() {
        return target.work().plus(proposal.work());
    }
}
