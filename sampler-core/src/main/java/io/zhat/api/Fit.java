package io.zhat.api;

import io.zhat.Internal;
import io.zhat.chains.ChainRun;
import io.zhat.diagnostics.Samples;
import io.zhat.diagnostics.Summary;
import io.zhat.draws.ColumnJobs;
import io.zhat.draws.Draws;
import io.zhat.draws.StoredDraws;
import io.zhat.methods.Posterior;
import io.zhat.methods.StartsFromDraws;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.LogEvidence;
import io.zhat.run.RunResult;
import io.zhat.spec.StartingValues;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Draws and their summaries. Elements are named as in Stan, such as {@code mu} and {@code beta[1,2]}, counting from 1.
 * The draws stay in the run folder if there is one. Otherwise, on Spark, they stay with the executors, and can be read for as
 * long as the session lasts.
 */
public final class Fit extends Result {
    private static final int PRINTED = 40;

    final Zhat maker;
    private final RunResult run;
    private final Draws draws;
    private final Map<String, Summary> byName = new HashMap<>();

    Fit(RunResult run, Zhat maker) {
        super(run);
        this.run = run;
        this.maker = maker;
        draws = run.find(Draws.class).orElseThrow();
        run.variables().forEach(summary -> byName.put(summary.name(), summary));
    }

    Posterior toPredict(String name, Model model) {
        return new Posterior(folder().orElse(name), model, draws, warnings(), run.find(LogEvidence.class));
    }

    List<StartingValues> starts() {
        return StartsFromDraws.of(folder().orElse("the earlier fit"), draws, maker.runner);
    }

    /** Returns the name of the method that made the draws, such as {@code nuts}. */
    public String method() {
        return run.method();
    }

    /** Returns a summary for each element of each variable that was kept. */
    public List<Summary> summaries() {
        return Collections.unmodifiableList(run.variables());
    }

    /** Returns the summary of one element. */
    public Summary summary(String element) {
        Summary summary = byName.get(element);
        if (summary == null) {
            throw new BadInputException(draws.layout().columnName(draws.layout().columnOf(element))
                    + " belongs to the sampler: it has draws, but no summary");
        }
        return summary;
    }

    /** Returns the mean of one element, with its Monte Carlo error. */
    public Estimate mean(String element) {
        Summary summary = summary(element);
        return new Estimate(summary.mean(), summary.sd() == 0 ? 0 : summary.mcseMean());
    }

    /**
     * Returns all draws of one element, chain after chain; or those of one of the sampler's own values, such as
     * {@code lp__}. Weighted draws, such as those of SMC, count by their {@code log_weight}, unless they were resampled.
     */
    public double[] draws(String element) {
        return column(draws, element);
    }

    /** Returns the same of the warm-up, if {@link Sampling#saveWarmup} kept it. Its length may differ between chains. */
    public double[] warmupDraws(String element) {
        ChainRun.WarmupDraws warmup = run.find(ChainRun.WarmupDraws.class)
                .orElseThrow(() -> new BadInputException("the warm-up was not saved"));
        return column(new Draws(warmup.stored(), Draws.Kind.REPLICATES), element);
    }

    private double[] column(Draws of, String element) {
        int[] only = {of.layout().columnOf(element)};
        return ColumnJobs.<double[]>map(
                        maker.runner, "read " + element, of, only, near -> (column, chains) -> Samples.joined(chains))
                .get(0);
    }

    /** Returns the mean acceptance probability of chains, or the share of proposals that rejection sampling kept. */
    public OptionalDouble acceptanceRate() {
        return Double.isNaN(run.acceptanceRate()) ? OptionalDouble.empty() : OptionalDouble.of(run.acceptanceRate());
    }

    /**
     * Returns the log of the density's integral, after rejection or weighted draws. With an importance proposal
     * that is not normalised, it is the log of the ratio of the two integrals.
     */
    public Optional<Estimate> logZ() {
        return run.find(LogEvidence.class).map(evidence -> new Estimate(evidence.logZ(), evidence.se()));
    }

    /** Returns how often the model's density was evaluated, warm-up and pilot runs included. */
    public long evaluations() {
        return run.work().evaluations();
    }

    /** Is for zhat's Spark module alone. */
    @Internal
    public StoredDraws stored() {
        return draws.stored();
    }

    /** Returns a line for each of the first elements, and the warnings. */
    @Override
    public String toString() {
        List<Summary> summaries = run.variables();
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
