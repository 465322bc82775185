package io.zhat.api;

import io.zhat.model.BadInputException;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.util.List;
import java.util.Map;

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

    /** Multiplies the search for mass, in width more than in length, and the default budget. The default is 1. */
    public Estimation effort(double multiple) {
        return new Estimation(specification.with(Settings.EFFORT, multiple));
    }

    /** Gives values of some or all parameters near which mass may lie. The search tries them besides its own starts. */
    public Estimation inits(List<Map<String, double[]>> hints) {
        return new Estimation(specification.with(Settings.INIT, Zhat.starts(hints)));
    }

    /** Makes so many wholly independent estimates, each with the full budgets, and pools them. */
    public Estimation repeat(int count) {
        return new Estimation(specification.with(Settings.REPEAT, count));
    }
}
