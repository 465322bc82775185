package io.zhat.cli;

import io.zhat.adapt.MetricKind;
import io.zhat.driver.WarmStart;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "sample",
        description = "Draw from a model and summarise the draws.",
        footer = "  zhat sample model.stan --data data.json --draws 2000 --seed 1 --out runs/first")
final class SampleCommand extends RunCommand {
    /** The names for the help, which a new kernel joins by itself. */
    static final class Methods implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Goal.SAMPLE.methods().keySet().iterator();
        }
    }

    @Option(
            names = "--method",
            order = 10,
            paramLabel = "NAME",
            completionCandidates = Methods.class,
            description = "${COMPLETION-CANDIDATES} [auto: nuts, or slice for a model without a gradient].")
    String method = Specification.AUTO;

    @Option(
            names = "--init",
            order = 11,
            paramLabel = "FILE|RUN",
            description =
                    "Starting values as JSON or R dump, draws of a run, or 0. Repeatable: chains take turns [dispersed].")
    List<String> inits = new ArrayList<>();

    @Option(
            names = "--metric",
            order = 12,
            paramLabel = "NAME|RUN",
            description =
                    "auto, unit, diagonal, low-rank or dense, or CmdStan's name; or a run whose metric and step size to keep [auto].")
    @Nullable
    String metric;

    @Option(names = "--stan-csv", order = 32, description = "Also write RUN/chain-1.csv, ... as CmdStan does.")
    boolean stanCsv;

    @Override
    List<Flag> flags() {
        return List.of(
                Flag.count(Settings.CHAINS, "The number of chains [4]."),
                Flag.count(Settings.DRAWS, "Draws kept for each chain [1000]."),
                Flag.count(Settings.WARMUP, "Warm-up transitions [until the method has adapted]."),
                Flag.count(Settings.THIN, "Keep one transition in N [1]."),
                Flag.number(Settings.ADAPT_DELTA, "The mean acceptance to aim at; higher gives smaller steps."),
                Flag.count(Settings.MAX_DEPTH, "The most doublings of a NUTS trajectory [10]."),
                Flag.number(Settings.STEP_SIZE, "A fixed step size [adapted]."),
                Flag.count(Settings.STEPS, "A fixed number of leapfrog steps for hmc [adapted]."),
                Flag.KEEP,
                Flag.SHARD,
                Flag.count(
                        Settings.THREADS_PER_CHAIN,
                        "The threads that share a gradient of sharded rows [by cores and chains]."),
                Flag.toggle(
                        Settings.MOMENTS_ONLY,
                        "Give means and spreads, and store no draws, of what --keep does not name."),
                Flag.toggle(Settings.SAVE_WARMUP, "Also store the warm-up, under RUN/warmup/."),
                Flag.EFFORT,
                Flag.RESAMPLE);
    }

    @Override
    Specification specification() {
        return Specification.of(Goal.SAMPLE, method)
                .with(Settings.METRIC, earlierRun().isPresent() ? null : metric);
    }

    @Override
    Specification withEarlierRuns(Specification run) {
        return earlierRun()
                .map(name -> WarmStart.tuning(name, spark.locations()))
                .map(tuning -> {
                    require(run.takes(Settings.TUNING), "--method", method, tuning.method() + " with that --metric");
                    return run.with(Settings.TUNING, tuning);
                })
                .orElse(run);
    }

    /** The name of a form of metric comes before a folder of that name. */
    private Optional<String> earlierRun() {
        return Optional.ofNullable(metric)
                .filter(name -> MetricKind.named(name).isEmpty()
                        && spark.locations().resolve(name).isFolder());
    }

    @Override
    List<String> inits() {
        return inits;
    }

    @Override
    boolean wantsStanCsv() {
        return stanCsv;
    }
}
