package io.zhat.api;

import io.zhat.Internal;
import io.zhat.diagnostics.Samples;
import io.zhat.diagnostics.Summary;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.table.DrawTable;
import io.zhat.task.Work;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Draws and their summaries. Elements are named as in Stan, such as {@code mu} and {@code beta[1,2]}, counting from 1.
 * On Spark the draws stay with the executors, and can be read for as long as the session lasts.
 */
public final class Fit extends Result {
    private static final int PRINTED = 40;

    private final DrawTable table;
    private final List<Summary> summaries;
    private final Outcome outcome;

    /** What a method has to say beside its draws. */
    record Outcome(
            String method,
            Work work,
            double acceptanceRate,
            @Nullable Estimate logZ) {}

    Fit(long seed, DrawTable table, List<Summary> summaries, List<Warning> warnings, Outcome outcome) {
        super(seed, warnings);
        this.table = table;
        this.summaries = List.copyOf(summaries);
        this.outcome = outcome;
    }

    Fit withDraws(DrawTable others) {
        return new Fit(seed(), others, summaries, warnings(), outcome);
    }

    /** Returns the name of the method that made the draws, such as {@code nuts}. */
    public String method() {
        return outcome.method();
    }

    /** Returns a summary for each element of each variable that was kept. */
    public List<Summary> summaries() {
        return summaries;
    }

    /** Returns the summary of one element. */
    public Summary summary(String element) {
        int index = table.columns().find(element) - table.columns().sampler().size();
        if (index < 0) {
            throw new BadInputException(element + " belongs to the sampler: it has draws, but no summary");
        }
        return summaries.get(index);
    }

    /** Returns the mean of one element, with its Monte Carlo error. */
    public Estimate mean(String element) {
        Summary summary = summary(element);
        return new Estimate(summary.mean(), summary.sd() == 0 ? 0 : summary.mcseMean());
    }

    /**
     * Returns all draws of one element, chain after chain; or those of one of the sampler's own values, such as
     * {@code lp__}. Draws by importance sampling or SMC count by their {@code log_weight}, unless they were resampled.
     */
    public double[] draws(String element) {
        return Samples.joined(table.sheets().column(table.columns().find(element)));
    }

    /** Returns the mean acceptance probability of chains, or the share of proposals that rejection sampling kept. */
    public OptionalDouble acceptanceRate() {
        return Double.isNaN(outcome.acceptanceRate())
                ? OptionalDouble.empty()
                : OptionalDouble.of(outcome.acceptanceRate());
    }

    /**
     * Returns the log of the density's integral, after rejection, importance sampling or SMC. With an importance proposal
     * that is not normalised, it is the log of the ratio of the two integrals.
     */
    public Optional<Estimate> logZ() {
        return Optional.ofNullable(outcome.logZ());
    }

    /** Returns how often the model's density was evaluated, warm-up and pilot runs included. */
    public long evaluations() {
        return outcome.work().evaluations();
    }

    /** Is for zhat's Spark module alone. */
    @Internal
    public DrawTable table() {
        return table;
    }

    /** Returns a line for each of the first elements, and the warnings. */
    @Override
    public String toString() {
        Stream<String> lines = summaries.stream()
                .limit(PRINTED)
                .map(s -> String.format(
                        Locale.ROOT,
                        "%s: mean %s, sd %.4g, 90%% within [%.4g, %.4g]",
                        s.name(),
                        mean(s.name()),
                        s.sd(),
                        s.q5(),
                        s.q95()));
        return withWarnings(
                summaries.size() > PRINTED
                        ? Stream.concat(lines, Stream.of("and " + (summaries.size() - PRINTED) + " more"))
                        : lines);
    }
}
