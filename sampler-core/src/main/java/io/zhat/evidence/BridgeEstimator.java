package io.zhat.evidence;

import io.zhat.diagnostics.Samples;
import io.zhat.draws.DrawSource;
import io.zhat.importance.ImportanceSampler;
import io.zhat.importance.LogSpace;
import io.zhat.importance.LogWeights;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.smc.Annealer;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Bridge sampling. A unit is a set of chains that annealing starts, and as many fresh draws of the proposal.
 *
 * <p>Z = E_q[w / (w + r)] / E_p[1 / (w + r)] for w = p / q and any r, and r = Z is best (Meng and Wong 1996). With r
 * fixed by the pilot the sums merge, and the spread between units allows for all autocorrelation within them.
 *
 * @param starts the annealing that starts the chains
 * @param roughLogZ the log of r
 */
record BridgeEstimator(AnnealingEstimator starts, double roughLogZ) implements Estimator {
    /** Each step goes about as far as a fresh draw, so a few remove the bias that resampling leaves. */
    private static final int BURN_IN = 6;

    private static final int CHAIN_LENGTH = 10;

    @Override
    public EvidenceMethod method() {
        return EvidenceMethod.BRIDGE;
    }

    @Override
    public Units units() {
        Units annealing = starts.units();
        long perChain =
                (long) (BURN_IN + CHAIN_LENGTH) * starts.schedule().last().evaluations() + CHAIN_LENGTH;
        return new Units(
                0,
                annealing.fewest(),
                annealing.leastEffective(),
                annealing.evaluations() + perChain * starts.particles(),
                annealing.overheadNanos());
    }

    @Override
    public Tally run(Model model, long count, RandomStream random) {
        ImportanceSampler proposal =
                new ImportanceSampler(model, starts.schedule().reference());
        Annealer annealer = new Annealer(model, starts.schedule(), starts.particles());
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        LogWeights.Accumulator divisors = new LogWeights.Accumulator();
        for (long unit = 0; unit < count; unit++) {
            annealer.next(random);
            DoubleStream.Builder logRatios = DoubleStream.builder();
            for (int step = 0; step < BURN_IN + CHAIN_LENGTH; step++) {
                annealer.continueChains(random, step < BURN_IN ? logRatio -> {} : logRatios);
            }
            divisors.add(Samples.logSumExp(logRatios
                    .build()
                    .map(logRatio -> -LogSpace.add(logRatio, roughLogZ))
                    .toArray()));
            double[] terms = new double[starts.particles() * CHAIN_LENGTH];
            for (int i = 0; i < terms.length; i++) {
                double logRatio = proposal.next(random);
                terms[i] = logRatio - LogSpace.add(logRatio, roughLogZ);
            }
            weights.add(Samples.logSumExp(terms));
        }
        return new Tally(
                weights.finish(), divisors.finish(), List.of(), annealer.work().plus(proposal.work()));
    }

    @Override
    public DrawSource draws() {
        return starts.draws();
    }

    @Override
    public List<Double> temperatures() {
        return starts.temperatures();
    }

    @Override
    public void write(StateWriter out) {
        starts.write(out);
        out.writeDouble(roughLogZ);
    }

    static BridgeEstimator read(StateReader in) {
        return new BridgeEstimator(AnnealingEstimator.read(in), in.readDouble());
    }
}
