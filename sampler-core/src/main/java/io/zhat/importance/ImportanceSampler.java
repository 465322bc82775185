package io.zhat.importance;

import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.task.CountingDensity;
import io.zhat.task.Work;

/** Draws from a proposal q and weighs each draw by p / q. Every draw is a group of its own. */
public final class ImportanceSampler implements WeightedSampler {
    /** So many draws are evaluated together, which saves round trips to a model in another process. */
    private static final int BLOCK = 256;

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
        return logWeight(logDensity, logProposal);
    }

    private static double logWeight(double logDensity, double logProposal) {
        return logDensity == LogSpace.ZERO ? LogSpace.ZERO : logDensity - logProposal;
    }

    /** Makes {@code count} draws and keeps only what their weights say. */
    public LogWeights batch(RandomStream random, long count) {
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        double[] logProposals = new double[BLOCK];
        for (long left = count; left > 0; left -= BLOCK) {
            double[] logDensities = new double[(int) Math.min(BLOCK, left)];
            target.logDensities(
                    i -> {
                        proposal.draw(random, point);
                        logProposals[i] = proposal.logDensity(point);
                        return Double.isFinite(logProposals[i]) ? point : null;
                    },
                    logDensities);
            for (int i = 0; i < logDensities.length; i++) {
                weights.add(logWeight(logDensities[i], logProposals[i]));
            }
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
