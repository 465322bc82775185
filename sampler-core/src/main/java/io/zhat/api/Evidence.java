package io.zhat.api;

import io.zhat.evidence.Comparison;
import io.zhat.evidence.EvidenceResult;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import java.util.ArrayList;
import java.util.List;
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
        SMC
    }

    private final EvidenceResult result;
    private final Optional<String> observations;

    Evidence(long seed, EvidenceResult result, Optional<String> observations) {
        super(seed, result.warnings());
        this.result = result;
        this.observations = observations;
    }

    /**
     * Returns the posterior probability of each of two or more models that were equally probable before the data.
     *
     * @throws BadInputException if an estimate is not reliable, or the models observed different data
     */
    public static List<Estimate> probabilities(List<Evidence> models) {
        List<Comparison.Run> runs = new ArrayList<>();
        for (Evidence model : models) {
            runs.add(new Comparison.Run(
                    "model " + runs.size(),
                    model.result.logZ(),
                    model.result.se(),
                    model.observations,
                    model.warnings()));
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

    /** Returns the log of the Bayes factor for this model against another, from an independent run. It checks neither. */
    public Estimate logBayesFactor(Evidence other) {
        return new Estimate(result.logZ() - other.result.logZ(), Math.hypot(result.se(), other.result.se()));
    }

    /** Returns the estimator that was used. */
    public Method method() {
        return Method.valueOf(result.method().name());
    }

    /** Returns how often the model's density was evaluated, the pilot included. */
    public long evaluations() {
        return result.work().evaluations();
    }

    /** Returns log Z and the warnings. */
    @Override
    public String toString() {
        return withWarnings(
                Stream.of("log Z " + logZ() + " by " + result.method().label()));
    }
}
