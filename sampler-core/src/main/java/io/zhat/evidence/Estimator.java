package io.zhat.evidence;

import io.zhat.importance.WeightedSampler;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import io.zhat.pilot.Costs;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.List;

/**
 * An estimator of Z with nothing left to choose: the pilot has fixed all its settings, so no choice can bias it.
 *
 * <p>It works in <em>units</em>, such as a draw, a particle system or a ladder of chains. Units must be independent and
 * identically distributed, and depend on nothing but the estimator, the model and the stream. The mean of their weights
 * must be Z, or else the ratio of that mean to the mean of their divisors. The standard error is then the spread between
 * units, whatever happens within one. {@link EvidenceRun} decides how many units to make, and where.
 */
interface Estimator extends Serializable {
    /**
     * What a run must know of the units to plan their number.
     *
     * @param variance a guess at the variance of log Z from one unit, which sizes the first round
     * @param fewest how many to make even if the target asks for fewer
     * @param leastEffective the effective number below which their spread is no guide to the error
     * @param evaluations of the model in one unit, at most or else on average
     * @param overheadNanos what the estimator itself spends for each evaluation
     */
    record Units(double variance, long fewest, double leastEffective, long evaluations, double overheadNanos) {
        double nanos(Model model) {
            return evaluations * (Costs.evaluation(model) + overheadNanos);
        }
    }

    /**
     * Where weighted draws of the posterior come from.
     *
     * @param groupSize about how many draws one independent group has
     * @param groupEvaluations of the model in one group
     */
    record DrawSource(WeightedSampler.Factory sampler, int groupSize, long groupEvaluations) {}

    /** Returns its name, which is never {@code AUTO}. */
    EvidenceMethod method();

    Units units();

    /** Makes {@code count} units, inside a task. */
    Tally run(Model model, long count, RandomStream random);

    DrawSource draws();

    /** Returns the reasons of its own to doubt the estimate, from {@link Tally#sums()}. */
    default List<Warning> warnings(Tally tally) {
        return List.of();
    }

    /** Returns its inverse temperatures, for the report. */
    default List<Double> temperatures() {
        return List.of();
    }

    /** Writes what the class's entry in {@link #read} reads. */
    void write(StateWriter out);

    /** Returns the predicted work of reaching a standard error, by which {@code auto} compares estimators. */
    default double nanosTo(double se, Model model) {
        Units units = units();
        return Math.max((double) units.fewest(), units.variance() / (se * se)) * units.nanos(model);
    }

    static Estimator read(EvidenceMethod method, StateReader in) {
        return switch (method) {
            case IMPORTANCE -> ImportanceEstimator.read(in);
            case SMC, AIS -> AnnealingEstimator.read(in);
            case BRIDGE -> BridgeEstimator.read(in);
            case TEMPERING -> TemperingEstimator.read(in);
            case NESTED -> NestedEstimator.read(in);
            case AUTO -> throw new IllegalStateException("auto is no estimator");
        };
    }
}
