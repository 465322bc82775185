package io.zhat.evidence;

import io.zhat.draws.DrawSource;
import io.zhat.importance.FittedProposal;
import io.zhat.importance.ImportanceSampler;
import io.zhat.importance.WeightSums;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/**
 * Importance sampling. A unit is one draw.
 *
 * @param variance of a weight over its squared mean, in the pilot's trial
 * @param leastDraws how many the pilot found necessary to reach all of the posterior; 0 if its trial was enough
 */
record ImportanceEstimator(FittedProposal proposal, double variance, long leastDraws) implements Estimator {
    /** A trial cannot measure a larger variance. */
    private static final double MOST_VARIANCE = 100;

    /** However small the target, an error needs so many draws, and so many effective ones, for k-hat to vouch for it. */
    private static final int FEWEST_DRAWS = 2000;

    private static final int FEWEST_EFFECTIVE = 600;

    static ImportanceEstimator of(FittedProposal proposal, WeightSums trial) {
        return new ImportanceEstimator(proposal, Math.min(MOST_VARIANCE, trial.relativeVariance()), 0);
    }

    ImportanceEstimator withLeastDraws(double draws) {
        return new ImportanceEstimator(proposal, variance, (long) draws);
    }

    @Override
    public EvidenceMethod method() {
        return EvidenceMethod.IMPORTANCE;
    }

    @Override
    public Units units() {
        long fewest = (long) Math.max(FEWEST_DRAWS, FEWEST_EFFECTIVE * (1 + variance));
        int evaluations = 1 + proposal.evaluations();
        return new Units(variance, Math.max(fewest, leastDraws), 100, evaluations, 2 * proposal.cost() / evaluations);
    }

    @Override
    public Tally run(Model model, long count, RandomStream random) {
        ImportanceSampler sampler = new ImportanceSampler(model, proposal);
        return Tally.of(sampler.batch(random, count), sampler.work());
    }

    @Override
    public DrawSource draws() {
        return new DrawSource(model -> new ImportanceSampler(model, proposal), 1, 1L + proposal.evaluations());
    }

    @Override
    public void write(StateWriter out) {
        FittedProposal.writeAny(proposal, out);
        out.writeDouble(variance);
        out.writeLong(leastDraws);
    }

    static ImportanceEstimator read(StateReader in) {
        return new ImportanceEstimator(FittedProposal.readAny(in), in.readDouble(), in.readLong());
    }
}
