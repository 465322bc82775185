package io.zhat.api;

import io.zhat.model.BadInputException;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;

/**
 * How to estimate log Z, such as {@code Estimation.automatic().targetSe(0.005)}. Immutable; each setting returns a copy,
 * and refuses a bad value with a {@link BadInputException}.
 */
public final class Estimation {
    final Specification specification;

    private Estimation(Specification specification) {
        this.specification = specification;
    }

    /** Returns the estimator that a pilot run finds best for the model. */
    public static Estimation automatic() {
        return by(Evidence.Method.AUTO);
    }

    /** Returns one estimator. */
    public static Estimation by(Evidence.Method method) {
        return new Estimation(Specification.of(Goal.EVIDENCE, method.name()));
    }

    /** Sets the standard error of log Z at which to stop, by default 0.02. */
    public Estimation targetSe(double standardError) {
        return new Estimation(specification.with(Settings.TARGET_SE, standardError));
    }

    /** Sets a budget of evaluations, pilot runs included. By default it follows from the model's cost. */
    public Estimation maxEvaluations(long count) {
        return new Estimation(specification.with(Settings.MAX_EVALUATIONS, count));
    }

    /** Sets a budget of time. A run that it stops depends on timing, so the same seed may give another result. */
    public Estimation maxSeconds(double seconds) {
        return new Estimation(specification.with(Settings.MAX_SECONDS, seconds));
    }

    /** Adds to log Z the constant that the prior lacks, if it is known. See {@link Evidence#priorCorrection()}. */
    public Estimation normalisePriors() {
        return new Estimation(specification.with(Settings.NORMALISE_PRIORS, true));
    }

    /** Makes so many wholly independent estimates, each with the full budgets, and pools them. */
    public Estimation repeat(int count) {
        return new Estimation(specification.with(Settings.REPEAT, count));
    }
}
