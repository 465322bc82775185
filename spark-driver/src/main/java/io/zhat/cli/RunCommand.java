package io.zhat.cli;

import io.zhat.driver.RunOrder;
import io.zhat.driver.WarmStart;
import io.zhat.folder.RunRecord;
import io.zhat.input.Inputs;
import io.zhat.input.StanFiles;
import io.zhat.methods.Destination;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.store.Locations;
import io.zhat.store.UniqueName;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that begins a run. */
abstract class RunCommand extends FolderCommand {
    /** Starting a thousand tasks and committing their work takes about 3 s, which is then a twentieth of the time. */
    private static final double CLUSTER_CHECKPOINT_SECONDS = 60;

    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Option(
            names = "--out",
            order = 2,
            paramLabel = "DIR",
            description = "The run folder: any path or URI that Spark can write [a new one under zhat-runs/].")
    @Nullable
    String out;

    @Option(
            names = "--seed",
            order = 3,
            paramLabel = "N",
            description = "The seed, on which alone the result depends [random, and recorded].")
    @Nullable
    Long seed;

    @Option(names = "--overwrite", order = 4, description = "Replace a run that --out already holds.")
    boolean overwrite;

    @Option(
            names = "--checkpoint-seconds",
            order = 74,
            paramLabel = "X",
            description = "The longest time between checkpoints [20, or 60 on a cluster].")
    @Nullable
    Double checkpointSeconds;

    /** Returns the method at its defaults. */
    abstract Specification specification();

    /** Adds what the flags take from other runs' folders. */
    Specification withEarlierRuns(Specification run) {
        return run;
    }

    /** Returns what {@code --init} names. */
    List<String> inits() {
        return List.of();
    }

    /** Returns the runs to predict from. */
    List<RunRecord.Origin> origins() {
        return List.of();
    }

    boolean wantsStanCsv() {
        return false;
    }

    @Override
    final RunOrder order() {
        require(!"".equals(out), "--out", "empty", "a folder");
        List<RunRecord.Origin> origins = origins();
        long runSeed = seed != null ? seed : new SplittableRandom().nextInt(Integer.MAX_VALUE);
        Specification asked =
                withEarlierRuns(withFlags(asFlags(this::specification))).withSeed(runSeed);
        Destination destination = new Destination(
                out != null ? out : newFolderName(),
                overwrite ? Destination.IfPresent.OVERWRITE : Destination.IfPresent.REFUSE,
                asFlags(() -> new Destination.Options(checkpointSeconds(), !noReport, wantsStanCsv())));
        Locations locations = spark.locations();
        Inputs inputs = Inputs.of(locations);
        List<StartingValues> starts = inits().stream()
                .flatMap(init -> !init.equals(StartingValues.ORIGIN.source())
                                && locations.resolve(init).isFolder()
                        ? WarmStart.starts(init, locations).stream()
                        : Stream.of(StanFiles.init(init, inputs)))
                .toList();
        RunRecord record = RunRecord.of(
                asFlags(() -> asked.with(Settings.INIT, starts)),
                modelOptions.source(runSeed),
                origins,
                destination.options(),
                recordedWords());
        return RunOrder.toBegin(locations, destination, record, inputs);
    }

    private double checkpointSeconds() {
        if (checkpointSeconds != null) {
            return checkpointSeconds;
        }
        return spark.isCluster() ? CLUSTER_CHECKPOINT_SECONDS : Destination.Options.DEFAULT.checkpointSeconds();
    }

    /** Returns the words after the command, less the Spark settings, which may hold a store's keys. */
    private List<String> recordedWords() {
        List<String> words = spec.commandLine().getParseResult().originalArgs();
        List<String> kept = new ArrayList<>();
        Iterator<String> rest = words.listIterator(words.indexOf(spec.name()) + 1);
        while (rest.hasNext()) {
            String word = rest.next();
            if (word.equals("--conf")) {
                rest.next();
            } else if (!word.startsWith("--conf=")) {
                kept.add(word);
            }
        }
        return kept;
    }

    private String newFolderName() {
        String model = RunRecord.shortName(modelOptions.name);
        String time = LocalDateTime.now(ZoneId.systemDefault())
                .format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT));
        return "zhat-runs/" + time + "-" + model + "-" + UniqueName.next().substring(12);
    }
}
