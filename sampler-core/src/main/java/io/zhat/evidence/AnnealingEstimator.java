package io.zhat.evidence;

import io.zhat.diagnostics.Samples;
import io.zhat.draws.DrawSource;
import io.zhat.importance.LogWeights;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.smc.AdaptiveSmc;
import io.zhat.smc.Annealer;
import io.zhat.smc.Schedule;
import io.zhat.smc.Stage;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Tempered sequential Monte Carlo, whose unit is a particle system; or, with one particle, annealed importance sampling.
 *
 * @param variance a guess at that of a unit's weight over its squared mean
 */
record AnnealingEstimator(Schedule schedule, int particles, double variance) implements Estimator {
    /** Imperfect moves add about half to the variance that independent draws at each temperature would give. */
    private static final double IMPERFECT_MIXING = 1.5;

    /** The spread of the runs shows if they add more. Beyond this factor it shows lost modes, which size does not cure. */
    private static final double WORST_MIXING = 10;

    /** Particles for each unit of one particle's variance. A system's log Z then has a standard deviation of 0.4. */
    private static final int PARTICLES_PER_VARIANCE = 6;

    /** A system is one task, and more systems serve as well as larger ones. */
    private static final int MOST_PARTICLES = 1024;

    /** A short adaptive run cannot see a heavy tail of the weights, and one or two stages would inherit it. */
    private static final int FEWEST_STAGES = 12;

    /** Returns the estimator of this name that anneals as the runs did, or SMC for any other name. */
    static Estimator of(EvidenceMethod method, List<AdaptiveSmc> runs, int fewestParticles) {
        if (method == EvidenceMethod.BRIDGE) {
            return new BridgeEstimator(smc(runs, fewestParticles), LogZ.of(runs).logZ());
        }
        return method == EvidenceMethod.AIS ? ais(runs) : smc(runs, fewestParticles);
    }

    /** Returns SMC on the schedule of the most careful of the runs, in steps of half the size or less. */
    private static AnnealingEstimator smc(List<AdaptiveSmc> runs, int fewestParticles) {
        AdaptiveSmc run = mostCareful(runs);
        int parts = Math.max(2, FEWEST_STAGES / run.schedule().stages().size());
        double variance = pathVariance(runs) / parts;
        int particles = (int) Math.max(fewestParticles, Math.min(MOST_PARTICLES, PARTICLES_PER_VARIANCE * variance));
        return new AnnealingEstimator(run.schedule().refined(parts), particles, StrictMath.expm1(variance / particles));
    }

    /** Returns AIS in steps so fine that a path's log weight has a variance of at most 1, which Neal (2001) finds best. */
    private static AnnealingEstimator ais(List<AdaptiveSmc> runs) {
        AdaptiveSmc run = mostCareful(runs);
        int parts = Math.max(3, (int) Math.ceil(pathVariance(runs)));
        return new AnnealingEstimator(run.schedule().refined(parts), 1, StrictMath.expm1(pathVariance(runs) / parts));
    }

    private static AdaptiveSmc mostCareful(List<AdaptiveSmc> runs) {
        return Collections.max(runs, Comparator.comparingDouble(AdaptiveSmc::variance));
    }

    /** Returns the variance of one particle's log weight. It falls in proportion as the steps shrink. */
    private static double pathVariance(List<AdaptiveSmc> runs) {
        AdaptiveSmc run = mostCareful(runs);
        double seen = runs.size() < 2
                ? 0
                : Samples.variance(runs.stream().mapToDouble(AdaptiveSmc::logZ).toArray());
        return Math.max(IMPERFECT_MIXING * run.variance(), Math.min(WORST_MIXING * run.variance(), seen))
                * run.population().size();
    }

    @Override
    public EvidenceMethod method() {
        return particles == 1 ? EvidenceMethod.AIS : EvidenceMethod.SMC;
    }

    @Override
    public Units units() {
        // Small systems have skewed weights, and too few of them understate their spread.
        long fewest = particles == 1 ? 500 : particles <= 32 ? 64 : 32;
        return new Units(
                variance,
                fewest,
                particles == 1 ? 100 : 20,
                particles * schedule.evaluations(),
                2 * schedule.reference().cost());
    }

    @Override
    public Tally run(Model model, long count, RandomStream random) {
        Annealer annealer = new Annealer(model, schedule, particles);
        LogWeights.Accumulator weights = new LogWeights.Accumulator();
        for (long unit = 0; unit < count; unit++) {
            weights.add(annealer.next(random));
        }
        return Tally.of(weights.finish(), annealer.work());
    }

    @Override
    public DrawSource draws() {
        return new DrawSource(
                model -> new Annealer(model, schedule, particles),
                particles,
                particles * (schedule.evaluations() + schedule.last().evaluations()));
    }

    @Override
    public List<Double> temperatures() {
        return schedule.stages().stream().map(Stage::beta).toList();
    }

    @Override
    public void write(StateWriter out) {
        schedule.write(out);
        out.writeInt(particles);
        out.writeDouble(variance);
    }

    static AnnealingEstimator read(StateReader in) {
        return new AnnealingEstimator(Schedule.read(in), in.readInt(), in.readDouble());
    }
}
