package io.zhat.cli;

import io.zhat.input.LoadedModel;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.report.Report;
import io.zhat.run.Inputs;
import io.zhat.run.Readiness;
import io.zhat.run.RunFolder;
import io.zhat.run.RunRecord;
import io.zhat.run.RunResult;
import io.zhat.run.RunWriter;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.run.Version;
import io.zhat.sampling.Rehearsal;
import io.zhat.spark.SparkLaunch;
import io.zhat.spark.SparkRunner;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import io.zhat.summary.Workers;
import java.lang.reflect.Field;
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
import picocli.CommandLine.Model.OptionSpec;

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

    @Mixin
    FinishOptions finish = new FinishOptions();

    /** Refuses flags that are wrong whatever the model is. Nothing has started yet. */
    void checkFlags() {}

    LoadedModel load(Inputs inputs, long seed) {
        return modelOptions.load(inputs, seed);
    }

    /** Reads any further inputs and refuses what is wrong, before any cluster work and before the folder is touched. */
    abstract Job prepare(Model model, long seed, Inputs inputs);

    /** Writes the draws in any other form that was asked for. */
    void export(RunFolder folder, RunResult result, Workers workers) {}

    /** The work of a run. */
    @FunctionalInterface
    interface Job {
        /** Stores any draws, and returns the result with its work. */
        RunResult run(Session session);

        /** Exercises the code that the run will spend its time in. */
        default void rehearse(Model model, SparkLaunch launch) {
            Rehearsal.ofDensity(model, launch);
        }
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
                Stopwatch compiling = Stopwatch.start();
                LoadedModel loaded = load(inputs, seed);
                Readiness.compile(loaded.model());
                Job job = prepare(loaded.model(), seed, inputs);
                if (loaded.isPure() && Rehearsal.suits(loaded.model(), launch)) {
                    job.rehearse(loaded.model(), launch);
                }
                double compileSeconds = compiling.seconds() - launch.secondsWaited();
                try (RunWriter writer = claim.get();
                        ResumeHint hint = new ResumeHint(terminal(), writer.folder())) {
                    try (SparkRunner runner = new SparkRunner(launch.jobsWith(loaded.jars()), loaded.model())) {
                        Readiness.check(runner, writer.folder(), terminal());
                        Session session = new Session(seed, runner, writer, terminal(), runOptions.checkpointSeconds);
                        return conclude(job.run(session).warn(loaded.warnings()), session, compileSeconds);
                    } catch (RuntimeException | OutOfMemoryError e) {
                        return hint.report(e);
                    }
                }
            } catch (RuntimeException e) {
                return ExitStatus.report(e, terminal());
            }
        }
    }

    private int conclude(RunResult result, Session session, double compileSeconds) {
        RunFolder folder = session.writer().folder();
        Workers workers = Workers.on(session.runner().jobs());
        result.put("run", folder.toString())
                .put(
                        "versions",
                        Json.object()
                                .put("zhat", Version.release())
                                .put("spark", session.runner().jobs().context().version())
                                .put("java", Runtime.version().toString()))
                .times(compileSeconds, main().stopwatch().seconds());
        export(folder, result, workers);
        if (!finish.noReport) {
            writeReport(folder, result, workers);
        }
        session.writer().finish(result.times(compileSeconds, main().stopwatch().seconds()));
        print(result.json(), out -> {
            result.shown().forEach(out::println);
            out.println(result.workInWords());
            out.println("Seed " + session.seed() + ". The run is in " + folder
                    + (finish.noReport ? "" : ", with report.html"));
        });
        showVerdict(result.warnings());
        return finish.strict.statusOf(result);
    }

    /** A page that cannot be drawn is no reason to withhold the numbers. */
    private void writeReport(RunFolder folder, RunResult result, Workers workers) {
        try {
            Report.write(folder, result.json(), workers);
        } catch (RuntimeException | OutOfMemoryError e) {
            finish.noReport = true;
            terminal().warn("report.html was not written: " + e);
        }
    }

    /** Refuses the first flag of a mixin that was given, with {@code reason} after its name. */
    final void refuseFlagsOf(Object mixin, String reason) {
        for (OptionSpec given : spec.commandLine().getParseResult().matchedOptions()) {
            if (given.userObject() instanceof Field field && field.getDeclaringClass() == mixin.getClass()) {
                throw new BadInputException(given.longestName() + " " + reason);
            }
        }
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
