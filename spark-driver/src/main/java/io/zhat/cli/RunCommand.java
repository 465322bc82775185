package io.zhat.cli;

import io.zhat.input.LoadedModel;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.Inputs;
import io.zhat.run.RunFolder;
import io.zhat.run.RunRecord;
import io.zhat.run.RunResult;
import io.zhat.run.RunWriter;
import io.zhat.run.Session;
import io.zhat.run.Version;
import io.zhat.simd.Simd;
import io.zhat.spark.SparkLaunch;
import io.zhat.spark.SparkRunner;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;

/**
 * A command that runs a model on Spark and leaves a run folder. {@code resume} parses the recorded words again and calls
 * the same methods, with inputs that come from the folder; a command that keeps no checkpoints then starts afresh.
 */
abstract class RunCommand extends ZhatCommand {
    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Mixin
    RunOptions runOptions = new RunOptions();

    @Mixin
    SparkOptions spark = new SparkOptions();

    /** Refuses flags that are wrong whatever the model is. Nothing has started yet. */
    void checkFlags() {}

    /** Reads any further inputs and refuses what is wrong, before any cluster work and before the folder is touched. */
    abstract Job prepare(Model model, long seed, Inputs inputs);

    /** The work of a run. */
    @FunctionalInterface
    interface Job {
        /** Stores any draws, and returns the result with its work. */
        RunResult run(Session session);
    }

    @Override
    final int execute() {
        checkAllFlags();
        long seed = runOptions.seed != null ? runOptions.seed : new SplittableRandom().nextInt(Integer.MAX_VALUE);
        Locations locations = spark.locations();
        Location out = locations.resolve(runOptions.out != null ? runOptions.out : newFolderName());
        RunWriter.checkFree(out, runOptions.overwrite);
        Inputs inputs = Inputs.of(locations);
        return perform(seed, inputs, () -> {
            RunRecord record = new RunRecord(
                    Version.FORMAT,
                    Version.release(),
                    spec.name(),
                    recordedWords(),
                    List.of(),
                    seed,
                    modelOptions.name,
                    inputs.copyNames());
            try {
                return RunWriter.create(out, runOptions.overwrite, record, inputs.copies());
            } catch (StoreFailure e) {
                throw new BadInputException(e.getMessage() + ". Choose another --out.", e);
            }
        });
    }

    /** Goes on with a run that this command began, under the flags that this command now has. */
    final int resume(RunFolder folder, RunRecord record) {
        checkAllFlags();
        return perform(record.seed(), Inputs.storedIn(folder), () -> RunWriter.resume(folder, record));
    }

    private void checkAllFlags() {
        require(runOptions.checkpointSeconds > 0, "--checkpoint-seconds", runOptions.checkpointSeconds, "above 0");
        require(!"".equals(runOptions.out), "--out", "empty", "a folder");
        checkFlags();
    }

    private int perform(long seed, Inputs inputs, Supplier<RunWriter> claim) {
        try (SparkLaunch launch = spark.launch(spec.name() + " " + modelOptions.name)) {
            // Caught inside, so that the message does not wait for Spark to start and stop.
            try {
                LoadedModel loaded = modelOptions.load(inputs, seed);
                Job job = prepare(loaded.model(), seed, inputs);
                try (RunWriter writer = claim.get()) {
                    return runAndReport(job, loaded, seed, launch, writer);
                }
            } catch (RuntimeException e) {
                return ExitStatus.report(e, terminal());
            }
        }
    }

    private int runAndReport(Job job, LoadedModel loaded, long seed, SparkLaunch launch, RunWriter writer) {
        if (!Simd.isVectorised()) {
            terminal()
                    .note(
                            "Vector instructions are off, so this run is slower. Give Java --add-modules=jdk.incubator.vector.");
        }
        RunResult result;
        try (ResumeHint hint = new ResumeHint(terminal(), writer.folder())) {
            try (SparkRunner runner = new SparkRunner(launch.jobsWith(loaded.jars()), loaded.model())) {
                result = job.run(new Session(seed, runner, writer, terminal(), runOptions.checkpointSeconds));
                result.warn(loaded.warnings()).put("run", writer.folder().toString());
                writer.finish(
                        result.times(loaded.compileSeconds(), main().stopwatch().seconds()));
            } catch (RuntimeException | OutOfMemoryError e) {
                return hint.report(e);
            }
        }
        print(result.json(), out -> out.println(Json.tree(result.json()).toPrettyString()));
        return runOptions.strict && !result.isReliable() ? ExitStatus.UNRELIABLE : ExitStatus.DONE;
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
        String model = modelOptions
                .name
                .replaceFirst("\\.stan$", "")
                .replaceFirst(".*[/:.]", "")
                .replaceAll("[^\\w-]", "_");
        String time = LocalDateTime.now(ZoneId.systemDefault())
                .format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT));
        return "zhat-runs/" + time + "-" + model + "-" + UniqueName.next().substring(12);
    }
}
