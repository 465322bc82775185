package io.zhat.evidence;

import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.pilot.Costs;
import io.zhat.search.SearchSettings;
import java.io.Serializable;

/**
 * What an evidence run is asked for.
 *
 * @param method the estimator
 * @param targetSe the standard error of log Z at which to stop
 * @param maxEvaluations a budget of evaluations of the model, pilot included; 0 for one that suits the model's cost
 * @param maxSeconds a budget of wall time, which may be infinite
 * @param seed the source of all randomness
 * @param search how widely, and where besides, to look for mass
 */
public record EvidenceSettings(
        EvidenceMethod method,
        double targetSe,
        long maxEvaluations,
        double maxSeconds,
        long seed,
        SearchSettings search)
        implements Serializable {
    public EvidenceSettings {
        if (!(targetSe > 0 && Double.isFinite(targetSe))) {
            throw new BadInputException("the target standard error must be a positive number, not " + targetSe);
        }
        if (maxEvaluations < 0) {
            throw new BadInputException("the budget of evaluations must be positive, not " + maxEvaluations);
        }
        if (!(maxSeconds > 0)) {
            throw new BadInputException("the budget of seconds must be positive, not " + maxSeconds);
        }
    }

    /** Takes the default search. */
    public EvidenceSettings(EvidenceMethod method, double targetSe, long maxEvaluations, double maxSeconds, long seed) {
        this(method, targetSe, maxEvaluations, maxSeconds, seed, SearchSettings.DEFAULT);
    }

    /** Returns the defaults: {@code auto}, to a standard error of 0.02. */
    public static EvidenceSettings of(long seed) {
        return new EvidenceSettings(EvidenceMethod.AUTO, 0.02, 0, Double.POSITIVE_INFINITY, seed);
    }

    public EvidenceSettings withMethod(EvidenceMethod estimator) {
        return new EvidenceSettings(estimator, targetSe, maxEvaluations, maxSeconds, seed, search);
    }

    public EvidenceSettings withTargetSe(double se) {
        return new EvidenceSettings(method, se, maxEvaluations, maxSeconds, seed, search);
    }

    public EvidenceSettings withMaxEvaluations(long evaluations) {
        if (evaluations == 0) {
            throw new BadInputException("the budget of evaluations must be positive, not 0");
        }
        return new EvidenceSettings(method, targetSe, evaluations, maxSeconds, seed, search);
    }

    public EvidenceSettings withMaxSeconds(double seconds) {
        return new EvidenceSettings(method, targetSe, maxEvaluations, seconds, seed, search);
    }

    public EvidenceSettings withSeed(long otherSeed) {
        return new EvidenceSettings(method, targetSe, maxEvaluations, maxSeconds, otherSeed, search);
    }

    public EvidenceSettings withSearch(SearchSettings other) {
        return new EvidenceSettings(method, targetSe, maxEvaluations, maxSeconds, seed, other);
    }

    public EvidenceSettings withEffort(double effort) {
        return withSearch(search.withEffort(effort));
    }

    /** Returns the budget of evaluations that holds for this model. */
    public long budget(Model model) {
        return maxEvaluations > 0 ? maxEvaluations : (long) (search.effort() * Costs.defaultBudget(model));
    }
}
