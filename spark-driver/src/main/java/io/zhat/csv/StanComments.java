package io.zhat.csv;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.chains.WarmupOutcome;
import io.zhat.draws.Draws;
import io.zhat.folder.RunRecord;
import io.zhat.folder.StoredRun;
import io.zhat.folder.Version;
import io.zhat.mcmc.Method;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The comments of a CmdStan CSV file. Readers take the run's settings from them, and want the same in every file.
 *
 * @param warmup the number of warm-up transitions to state
 * @param seconds the wall time of all chains together
 */
record StanComments(
        String model,
        String method,
        long seed,
        int draws,
        int warmup,
        boolean saveWarmup,
        int thin,
        int maxDepth,
        double seconds)
        implements Serializable {
    /** The release of Stan whose density and file format we match. */
    private static final List<String> STAN_VERSION = List.of("major = 2", "minor = 32", "patch = 0");

    static StanComments of(StoredRun run, int draws, int warmup, int savedWarmup) {
        RunRecord record = run.folder().record();
        JsonNode result = run.result();
        JsonNode sampler = run.sampler();
        int thin = sampler.path("thin").asInt(1);
        return new StanComments(
                RunRecord.shortName(record.source().model()).replace('-', '_') + "_model",
                result.path("method").asText("").replaceAll("\\W", "_"),
                record.specification().seed(),
                draws,
                savedWarmup > 0 ? savedWarmup * thin : warmup,
                savedWarmup > 0,
                thin,
                sampler.path("max_depth").asInt(Draws.DEFAULT_MAX_DEPTH),
                result.path("work").path("compute_seconds").asDouble());
    }

    /** cmdstanpy and cmdstanr want a metric and a depth whatever the algorithm, so every file states them. */
    void writeSettings(CsvOutput csv, int chain, WarmupOutcome adaptation) {
        STAN_VERSION.forEach(part -> csv.comment("stan_version_" + part));
        csv.comment("model = " + model);
        csv.comment("method = sample");
        csv.comment("  sample");
        csv.comment("    num_samples = " + (long) draws * thin);
        csv.comment("    num_warmup = " + Math.max(1, warmup)); // cmdstanpy refuses 0
        csv.comment("    save_warmup = " + (saveWarmup ? 1 : 0));
        csv.comment("    thin = " + thin);
        Optional<String> engine = Method.named(method).flatMap(Method::engine);
        // rstan knows only these two and fixed_param, of which cmdstanr makes no fit.
        String algorithm = engine.isPresent() ? "hmc" : "Metropolis";
        csv.comment("    algorithm = " + algorithm);
        csv.comment("      " + algorithm);
        engine.ifPresent(name -> csv.comment("        engine = " + name));
        csv.comment("            max_depth = " + maxDepth);
        csv.comment("        metric = " + (adaptation.inverseMetric().length > 0 ? "diag_e" : "unit_e"));
        csv.comment("id = " + (chain + 1));
        csv.comment("random");
        csv.comment("  seed = " + seed);
        csv.comment("zhat_version = " + Version.release());
        csv.comment("zhat_method = " + method);
    }

    static void writeAdaptation(CsvOutput csv, WarmupOutcome adaptation) {
        csv.comment("Adaptation terminated");
        csv.comment("Step size = " + CsvOutput.format(Double.isNaN(adaptation.stepSize()) ? 0 : adaptation.stepSize()));
        if (adaptation.inverseMetric().length > 0) {
            csv.comment("Diagonal elements of inverse mass matrix:");
            csv.comment(Arrays.stream(adaptation.inverseMetric())
                    .mapToObj(CsvOutput::format)
                    .collect(Collectors.joining(", ")));
        }
    }

    /** Warm-up is not timed apart, so all the time counts as sampling. */
    void writeTimes(CsvOutput csv) {
        String total = String.format(Locale.ROOT, "%.3f", seconds);
        csv.comment("");
        csv.comment(" Elapsed Time: 0 seconds (Warm-up)");
        csv.comment("               " + total + " seconds (Sampling)");
        csv.comment("               " + total + " seconds (Total)");
        csv.comment("");
    }
}
