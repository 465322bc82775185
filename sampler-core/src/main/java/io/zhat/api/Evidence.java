package io.zhat.api;

import io.zhat.draws.Draws;
import io.zhat.evidence.Comparison;
import io.zhat.methods.RepeatsRun;
import io.zhat.model.BadInputException;
import io.zhat.model.PriorCorrection;
import io.zhat.model.Warning;
import io.zhat.run.LogEvidence;
import io.zhat.run.RunResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** An estimate of a model's evidence Z, the integral of its density. */
public final class Evidence extends Result {
    /** The estimators. */
    public enum Method {
        /** The cheapest of the others that passes the tests of a pilot run. */
        AUTO,
        /** Importance sampling from a fitted mixture. */
        IMPORTANCE,
        /** Bridge sampling. */
        BRIDGE,
        /** Annealed importance sampling. */
        AIS,
        /** Tempered sequential Monte Carlo. */
        SMC,
        /** Parallel tempering. */
        TEMPERING,
        /** Nested sampling. */
        NESTED
    }

    private final RunResult run;
    private final LogEvidence result;
    private final Zhat maker;

    Evidence(RunResult run, Zhat maker) {
        super(run);
        this.run = run;
        this.maker = maker;
        result = run.find(LogEvidence.class).orElseThrow();
    }

    /**
     * Returns the posterior probability of each of two or more models that were equally probable before the data.
     *
     * @throws BadInputException if an estimate is not reliable, or the models observed different data
     */
    public static List<Estimate> probabilities(List<Evidence> models) {
        List<Comparison.Run> runs = new ArrayList<>();
        for (Evidence model : models) {
            runs.add(LogEvidence.toCompare("model " + runs.size(), Optional.of(model.result), model.warnings()));
        }
        Comparison comparison = Comparison.of(runs, List.of());
        for (Warning doubt : comparison.warnings()) {
            if (doubt.unreliable()) {
                throw new BadInputException(doubt.message());
            }
        }
        return comparison.rows().stream()
                .map(row -> new Estimate(row.probability(), row.probabilitySe()))
                .toList();
    }

    /** Returns the natural log of Z. */
    public Estimate logZ() {
        return new Estimate(result.logZ(), result.se());
    }

    /**
     * Returns the constant that a bound, an ordering or a flat density leaves the prior short of, or 0 if none is known.
     * {@link #logZ()} includes it only after {@link Estimation#normalisePriors()}; {@link #probabilities} always does.
     */
    public double priorCorrection() {
        return result.correction().map(PriorCorrection::value).orElse(0.0);
    }

    /** Returns the log of the Bayes factor for this model against another, from an independent run. It checks neither. */
    public Estimate logBayesFactor(Evidence other) {
        return new Estimate(result.logZ() - other.result.logZ(), StrictMath.hypot(result.se(), other.result.se()));
    }

    /** Returns the estimator that was used. */
    public Method method() {
        return Method.valueOf(result.method().toUpperCase(Locale.ROOT));
    }

    /** Returns a few weighted draws from the posterior, unless the run was one of repeats or its budget left no room. */
    public Optional<Fit> fit() {
        return run.find(Draws.class).map(draws -> new Fit(run, maker));
    }

    /** Returns each estimate of log Z that {@link Estimation#repeat} pooled; otherwise none. */
    public List<Estimate> repeats() {
        return run.find(RepeatsRun.Rows.class).stream()
                .flatMap(all -> all.rows().stream())
                .map(row -> new Estimate(row.logZ(), row.se()))
                .toList();
    }

    /** Returns how often the model's density was evaluated, the pilot included. */
    public long evaluations() {
        return run.work().evaluations();
    }

    /** Returns log Z and the warnings. */
    @Override
    public String toString() {
        return withWarnings(Stream.of("log Z " + logZ() + " by " + result.method()));
    }
}
