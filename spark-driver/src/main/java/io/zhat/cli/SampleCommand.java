package io.zhat.cli;

import io.zhat.batch.RejectionResults;
import io.zhat.batch.Resampled;
import io.zhat.csv.StanCsv;
import io.zhat.direct.Envelope;
import io.zhat.estimation.EvidenceResults;
import io.zhat.evidence.EvidenceMethod;
import io.zhat.evidence.EvidenceSettings;
import io.zhat.mcmc.Chain;
import io.zhat.mcmc.ChainSettings;
import io.zhat.mcmc.Method;
import io.zhat.model.Model;
import io.zhat.run.Inputs;
import io.zhat.run.RunFolder;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.sampling.ChainPlan;
import io.zhat.sampling.ChainResults;
import io.zhat.sampling.Kept;
import io.zhat.sampling.Rehearsal;
import io.zhat.spark.RunFailure;
import io.zhat.spark.SparkLaunch;
import io.zhat.summary.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sample",
        description = "Draw from a model and summarise the draws.",
        footer = "  zhat sample model.stan --data data.json --draws 2000 --seed 1 --out runs/first")
final class SampleCommand extends RunCommand {
    private static final int MOST_CHAINS = 1_000_000;
    /** Other chains differ from these only by chance. */
    private static final int STARTS_CHECKED = 4;

    /** Enough work on log Z to judge the weights, where the draws are what is wanted. */
    private static final double WEIGHTED_TARGET_SE = 0.05;

    private static final List<String> KERNELS =
            Arrays.stream(Method.values()).map(Method::label).toList();
    private static final List<String> WEIGHTED = List.of("importance", "smc");

    @Option(
            names = "--method",
            order = 10,
            paramLabel = "NAME",
            description =
                    "nuts, hmc, mh, slice, gibbs, rejection, importance or smc [nuts; slice for a model without a gradient].")
    @Nullable
    String method;

    @Option(names = "--chains", order = 11, paramLabel = "N", description = "The number of chains [4].")
    int chains = 4;

    @Option(names = "--draws", order = 12, paramLabel = "N", description = "Draws kept for each chain [1000].")
    int draws = 1000;

    @Option(
            names = "--keep",
            order = 30,
            split = ",",
            paramLabel = "NAME",
            description = "Store and summarise only these variables [all].")
    List<String> keep = new ArrayList<>();

    @Option(
            names = "--moments-only",
            order = 31,
            description = "Give means and spreads, and store no draws, of the variables that --keep does not name.")
    boolean momentsOnly;

    @Option(names = "--stan-csv", order = 32, description = "Also write RUN/chain-1.csv, ... as CmdStan does.")
    boolean stanCsv;

    @Option(
            names = "--resample",
            order = 33,
            paramLabel = "N",
            description = "Store N draws of equal weight in place of those of importance or smc.")
    @Nullable
    Integer resample;

    @Mixin
    ChainOptions chainOptions = new ChainOptions();

    @Override
    void checkFlags() {
        require(chains >= 1 && chains <= MOST_CHAINS, "--chains", chains, "from 1 to " + MOST_CHAINS);
        require(draws >= 1, "--draws", draws, "at least 1");
        if (method != null) {
            method = choose(
                    "--method",
                    method,
                    Stream.of(KERNELS, List.of(RejectionResults.METHOD), WEIGHTED)
                            .flatMap(List::stream)
                            .toList());
        }
        if (method != null && !KERNELS.contains(method)) {
            refuseFlagsOf(chainOptions, "is for Markov chains, not for --method " + method);
            require(!momentsOnly, "--method", method, "that of a Markov chain with --moments-only");
        }
        if (resample != null) {
            require(resample >= 1, "--resample", resample, "at least 1");
            require(
                    method != null && WEIGHTED.contains(method),
                    "--method",
                    method == null ? "the default" : method,
                    "importance or smc with --resample");
        }
        chainOptions.settings(Method.NUTS);
    }

    @Override
    Job prepare(Model model, long seed, Inputs inputs) {
        Kept kept = keep.isEmpty() && !momentsOnly ? Kept.everything(model) : Kept.only(model, keep);
        if (RejectionResults.METHOD.equals(method)) {
            Envelope.requireFittable(model);
            EvidenceResults.check(model, EvidenceSettings.of(seed));
            return session -> RejectionResults.of((long) chains * draws, kept, session);
        }
        if (method != null && WEIGHTED.contains(method)) {
            EvidenceSettings estimator = EvidenceSettings.of(seed)
                    .withMethod(EvidenceMethod.valueOf(method.toUpperCase(Locale.ROOT)))
                    .withTargetSe(WEIGHTED_TARGET_SE);
            EvidenceResults.check(model, estimator);
            Job weighted = session -> EvidenceResults.sample(estimator, (long) chains * draws, kept, session);
            Integer count = resample;
            return count == null ? weighted : session -> Resampled.of(weighted.run(session), count, session);
        }
        Method kernel = method == null ? Method.defaultFor(model) : Method.valueOf(method.toUpperCase(Locale.ROOT));
        ChainSettings settings =
                chainOptions.settings(kernel).withInits(StartingValues.read(chainOptions.inits, model, inputs));
        for (int chain = 0; chain < Math.min(chains, Math.max(STARTS_CHECKED, chainOptions.inits.size())); chain++) {
            try {
                Chain.checkStart(model, settings, seed, chain);
            } catch (RuntimeException e) {
                throw RunFailure.in("chain " + (chain + 1), e);
            }
        }
        ChainPlan plan = new ChainPlan(settings, seed, chains, draws, kept, momentsOnly);
        return new Job() {
            @Override
            public RunResult run(Session session) {
                return ChainResults.of(plan, kernel.label(), session);
            }

            @Override
            public void rehearse(Model same, SparkLaunch launch) {
                Rehearsal.ofChains(same, plan, launch);
            }
        };
    }

    @Override
    void export(RunFolder folder, RunResult result, Workers workers) {
        if (stanCsv) {
            StanCsv.write(folder, result.json(), folder.location(), workers);
        }
    }
}
