package io.zhat.evidence;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.ImportanceSampler;
import io.zhat.importance.LogSpace;
import io.zhat.importance.LogWeights;
import io.zhat.importance.Mixture;
import io.zhat.importance.WeightSums;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.smc.Annealer;
import io.zhat.smc.Rehearsal;
import io.zhat.smc.Schedule;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * An estimator with nothing left to choose. It works in independent units: a draw for importance sampling, a path for
 * AIS, a whole swarm for SMC, and a set of chains with its own proposal draws for bridge sampling.
 *
 * @param method never {@code AUTO}
 * @param schedule the proposal, and the temperatures from it to the target
 * @param particles in one unit
 * @param unitVariance a guess at the variance of log Z from one unit, which sizes the first round
 * @param roughLogZ the pilot's figure, at which the bridge is centred
 */
record Estimator(EvidenceMethod method, Schedule schedule, int particles, double unitVariance, double roughLogZ)
        implements Serializable {
    private static final int BURN_IN = 6;
    private static final int CHAIN_LENGTH = 10;

    static Estimator importance(Mixture proposal, WeightSums trial) {
        double variance = Math.min(100, trial.relativeVariance());
        return new Estimator(EvidenceMethod.IMPORTANCE, new Schedule(proposal, List.of()), 1, variance, 0);
    }

    /** Returns an estimator that anneals as the most careful of the rehearsals did, in finer steps. */
    static Estimator annealed(EvidenceMethod method, List<Rehearsal> rehearsals, int fewestParticles) {
        Rehearsal model = Collections.max(rehearsals, Comparator.comparingDouble(Rehearsal::variance));
        // The variance of one particle's log weight falls as the steps shrink; imperfect moves add about half.
        double variance = 1.5 * model.variance() * model.population().size();
        int parts = method == EvidenceMethod.AIS ? Math.max(3, (int) Math.ceil(variance)) : 2;
        variance /= parts;
        int particles =
                method == EvidenceMethod.AIS ? 1 : (int) Math.max(fewestParticles, Math.min(1024, 6 * variance));
        double unitVariance = method == EvidenceMethod.BRIDGE ? 0 : Math.expm1(variance / particles);
        double rough =
                rehearsals.stream().mapToDouble(Rehearsal::logZ).average().orElseThrow();
        return new Estimator(method, model.schedule().refined(parts), particles, unitVariance, rough);
    }

    /** Returns the effective number of units below which their spread is no guide to the error. */
    double leastEffectiveSize() {
        return particles == 1 ? 100 : 20;
    }

    /** Returns the number of units to make even if the target asks for fewer. */
    long fewestUnits() {
        return switch (method) {
            case IMPORTANCE -> (long) Math.max(2000, 600 * (1 + unitVariance));
            case AIS -> 500;
            // Small swarms have skewed weights, and too few of them understate their spread.
            default -> particles <= 32 ? 64 : 32;
        };
    }

    /** Returns the evaluations that a unit takes at most. */
    long unitEvaluations() {
        long each = schedule.evaluations();
        if (method == EvidenceMethod.BRIDGE) {
            each += (long) (BURN_IN + CHAIN_LENGTH) * schedule.last().evaluations() + CHAIN_LENGTH;
        }
        return each * particles;
    }

    /** Returns the evaluations that a group of weighted draws takes at most. */
    long groupEvaluations() {
        return method == EvidenceMethod.IMPORTANCE
                ? 1
                : particles * (schedule.evaluations() + schedule.last().evaluations());
    }

    double unitNanos(Model model) {
        return unitEvaluations()
                * (Costs.evaluation(model) + 2 * schedule.reference().cost());
    }

    WeightedSampler newSampler(Model model) {
        return method == EvidenceMethod.IMPORTANCE
                ? new ImportanceSampler(model, schedule.reference())
                : new Annealer(model, schedule, particles);
    }

    Tally run(Model model, long units, RandomStream random) {
        if (method == EvidenceMethod.IMPORTANCE) {
            ImportanceSampler sampler = new ImportanceSampler(model, schedule.reference());
            return new Tally(sampler.batch(random, units), LogWeights.NONE, sampler.work());
        }
        Annealer annealer = new Annealer(model, schedule, particles);
        if (method == EvidenceMethod.BRIDGE) {
            return bridge(new ImportanceSampler(model, schedule.reference()), annealer, units, random);
        }
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        for (long unit = 0; unit < units; unit++) {
            weights.add(annealer.next(random));
        }
        return new Tally(weights.finish(), LogWeights.NONE, annealer.work());
    }

    /**
     * Z = E_q[w / (w + r)] / E_p[1 / (w + r)] for w = p / q and any r, and r = Z is best (Meng and Wong 1996). With r
     * fixed by the pilot the sums merge, and the spread between units allows for all autocorrelation within them.
     */
    private Tally bridge(ImportanceSampler proposal, Annealer annealer, long units, RandomStream random) {
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        LogWeights.Accumulator divisors = new LogWeights.Accumulator();
        for (long unit = 0; unit < units; unit++) {
            annealer.next(random);
            DoubleStream.Builder logRatios = DoubleStream.builder();
            for (int step = 0; step < BURN_IN + CHAIN_LENGTH; step++) {
                annealer.continueChains(random, step < BURN_IN ? logRatio -> {} : logRatios);
            }
            divisors.add(Samples.logSumExp(logRatios
                    .build()
                    .map(logRatio -> -LogSpace.add(logRatio, roughLogZ))
                    .toArray()));
            double[] terms = new double[particles * CHAIN_LENGTH];
            for (int i = 0; i < terms.length; i++) {
                double logRatio = proposal.next(random);
                terms[i] = logRatio - LogSpace.add(logRatio, roughLogZ);
            }
            weights.add(Samples.logSumExp(terms));
        }
        return new Tally(weights.finish(), divisors.finish(), annealer.work().plus(proposal.work()));
    }

    void write(StateWriter out) {
        out.writeText(method.name());
        schedule.write(out);
        out.writeInt(particles);
        out.writeDouble(unitVariance);
        out.writeDouble(roughLogZ);
    }

    static Estimator read(StateReader in) {
        return new Estimator(
                EvidenceMethod.valueOf(in.readText()),
                Schedule.read(in),
                in.readInt(),
                in.readDouble(),
                in.readDouble());
    }
}
