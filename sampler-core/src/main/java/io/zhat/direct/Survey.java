package io.zhat.direct;

import io.zhat.derivative.NumericGradient;
import io.zhat.importance.LogWeights;
import io.zhat.importance.Proposal;
import io.zhat.importance.WeightSums;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.task.CountingDensity;
import io.zhat.task.TaskRunner;
import io.zhat.task.Work;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A search for the highest ratio of a density to a proposal: among draws, further out in the tails than draws go, and
 * uphill from the best of those.
 *
 * @param sums of the draws' ratios
 * @param highest the highest log ratio found
 * @param place where it was found
 */
@SuppressWarnings("ArrayRecordComponent")
record Survey(WeightSums sums, double highest, double[] place, Work work) implements Serializable {
    private static final int BATCHES = 16;
    private static final int FIRST_DRAWS = 1000;
    private static final int MOST_DRAWS = 100_000;
    private static final int PROBES = 100;
    private static final int CLIMB_STEPS = 100;

    /** Where the log density is this far below the highest drawn, no run could miss the mass. */
    private static final double DEPTH = 40;

    static Survey of(TaskRunner runner, Proposal proposal, long seed) {
        Survey survey = round(runner, proposal, seed, FIRST_DRAWS);
        for (int draws = 10 * FIRST_DRAWS; draws <= MOST_DRAWS && !(survey.sums.effectiveSize() > 10); draws *= 10) {
            survey = survey.plus(round(runner, proposal, seed, draws));
        }
        return survey;
    }

    private static Survey round(TaskRunner runner, Proposal proposal, long seed, int draws) {
        return runner.reduce(
                "survey of the envelope",
                BATCHES,
                (model, index) ->
                        new Ratio(model, proposal).survey(RandomStream.of(seed, "survey of " + draws, index), draws),
                Survey::plus);
    }

    double acceptance(double logBound) {
        return sums.logSum() > Double.NEGATIVE_INFINITY ? PortableMath.exp(sums.logMean() - logBound) : 0;
    }

    private Survey plus(Survey other) {
        Survey higher = other.highest > highest ? other : this;
        return new Survey(sums.plus(other.sums), higher.highest, higher.place, work.plus(other.work));
    }

    /** Evaluates log p - log q, and remembers the highest value. */
    private static final class Ratio implements Density {
        private final CountingDensity target;
        private final Proposal.Sampler proposal;
        private final double[] place;
        private double highest = Double.NEGATIVE_INFINITY;
        private double summit = Double.NEGATIVE_INFINITY;

        Ratio(Model model, Proposal proposal) {
            target = new CountingDensity(model.newDensity());
            this.proposal = proposal.newSampler(model);
            place = new double[model.dimension()];
        }

        @Override
        public double logDensity(double[] point) {
            double logDensity = target.logDensity(point);
            summit = Math.max(summit, logDensity);
            if (!(logDensity > summit - DEPTH)) {
                return Double.NEGATIVE_INFINITY;
            }
            double ratio = logDensity - proposal.logDensity(point);
            if (ratio > highest) {
                highest = ratio;
                System.arraycopy(point, 0, place, 0, point.length);
            }
            return ratio;
        }

        Survey survey(RandomStream random, int draws) {
            double[] point = new double[place.length];
            double[] other = new double[place.length];
            LogWeights.Accumulator weights = new LogWeights.Accumulator();
            for (int i = 0; i < draws; i++) {
                proposal.draw(random, point);
                weights.add(logDensity(point));
            }
            for (int i = 0; i < PROBES; i++) {
                proposal.draw(random, point);
                proposal.draw(random, other);
                double stretch = PortableMath.exp(3 * random.nextDouble());
                Arrays.setAll(point, k -> point[k] + stretch * (point[k] - other[k]));
                logDensity(point);
            }
            if (Double.isFinite(highest)) {
                new Lbfgs(new NumericGradient(this), place).maximise(CLIMB_STEPS, 1e-6);
            }
            return new Survey(weights.finish().sums(), highest, place, target.work());
        }
    }
}
