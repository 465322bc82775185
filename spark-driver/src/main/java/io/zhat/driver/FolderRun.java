package io.zhat.driver;

import io.zhat.csv.StanCsv;
import io.zhat.folder.FolderStore;
import io.zhat.folder.ResultJson;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunWriter;
import io.zhat.folder.StoredRun;
import io.zhat.folder.Version;
import io.zhat.input.JavaModels;
import io.zhat.input.LoadedModel;
import io.zhat.methods.Destination;
import io.zhat.methods.Run;
import io.zhat.model.Variable;
import io.zhat.report.Report;
import io.zhat.run.Monitor;
import io.zhat.run.RunResult;
import io.zhat.run.Session;
import io.zhat.run.Stopwatch;
import io.zhat.stan.data.Labels;
import io.zhat.task.ModelRunner;
import io.zhat.task.Runner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A run that has been accepted and holds its folder, until it is closed. */
public record FolderRun(
        RunOrder order, LoadedModel loaded, Run run, RunWriter writer, Launch launch, double compileSeconds)
        implements AutoCloseable {
    /** What a run found, and the same as its folder now has it. {@code variables} are those of its model. */
    public record Finished(RunResult result, ResultJson json, boolean hasReport, List<Variable> variables) {
        public Labels labels() {
            return result.find(Labels.class).orElse(Labels.NONE);
        }
    }

    /** Refuses what is wrong before any cluster work and before the folder is touched, and then takes the folder. */
    public static FolderRun open(RunOrder order, Supplier<RunOrder.Subject> load, Launch launch) {
        Stopwatch compiling = Stopwatch.start();
        RunOrder.Subject subject = load.get();
        try {
            return accept(order, subject, launch, compiling);
        } catch (RuntimeException e) {
            subject.loaded().release();
            throw e;
        }
    }

    private static FolderRun accept(RunOrder order, RunOrder.Subject subject, Launch launch, Stopwatch compiling) {
        LoadedModel loaded = subject.loaded();
        Run run = JavaModels.linking(order.record().source().model(), () -> {
            Readiness.compile(loaded.model());
            return Run.of(order.record().specification(), loaded.model(), subject.from());
        });
        if (loaded.isPure()) {
            JitWarmup.of(run, launch);
        }
        double seconds = compiling.seconds() - launch.secondsWaited();
        // A cluster that does not start must cost no earlier run its folder.
        launch.runner(List.of());
        return new FolderRun(order, loaded, run, order.claim(run.specification(), loaded.model()), launch, seconds);
    }

    /** Makes what remains of the run, and writes its exports, its report and its result. {@code whole} times the call. */
    public Finished complete(Monitor monitor, Stopwatch whole) {
        try {
            return make(monitor, whole);
        } catch (RuntimeException e) {
            throw writer.explain(e);
        }
    }

    private Finished make(Monitor monitor, Stopwatch whole) {
        RunFolder folder = writer.folder();
        Destination.Options options = order.options();
        if (!order.record().version().equals(Version.release())) {
            monitor.warn("zhat " + order.record().version() + " began this run, and this is " + Version.release()
                    + ". The result is valid, but may differ from what either would give alone.");
        }
        Runner runner = launch.runner(loaded.jars());
        FolderStore store = new FolderStore(folder, runner, monitor, options.checkpointSeconds());
        RunResult result;
        try (ModelRunner tasks = runner.with(run.model())) {
            Readiness.check(tasks, writer, monitor);
            if (writer.replacesRun()) {
                store.settle();
            }
            result = run.method().apply(new Session(tasks, store, monitor));
        }
        store.settle();
        Labels labels = loaded.labels();
        if (!labels.columns().isEmpty()) {
            result.keep(labels).put("labels", labels.columns()).put("labelled_axes", labels.axes());
        }
        Map<String, @Nullable String> versions = new LinkedHashMap<>();
        versions.put("zhat", Version.release());
        versions.put("spark", runner.versions().get("spark"));
        versions.put("java", Runtime.version().toString());
        ResultJson json = ResultJson.of(result.warn(loaded.warningsFor(result.variables()))
                .put("run", folder.toString())
                .put("versions", versions));
        StoredRun stored =
                StoredRun.of(folder, json.times(compileSeconds, whole.seconds()).json(), store::published);
        if (options.stanCsv() && stored.stored().isPresent()) {
            StanCsv.write(stored, folder.location(), runner);
        }
        boolean hasReport = options.report() && writeReport(stored, runner, monitor);
        writer.finish(json.times(compileSeconds, whole.seconds()));
        return new Finished(result, json, hasReport, run.model().variables());
    }

    /** A page that cannot be drawn is no reason to withhold the numbers. */
    private static boolean writeReport(StoredRun stored, Runner runner, Monitor monitor) {
        try {
            Report.write(stored, runner);
            return true;
        } catch (RuntimeException | OutOfMemoryError e) {
            stored.folder().location().checkLock();
            monitor.warn("report.html was not written: " + e);
            return false;
        }
    }

    @Override
    public void close() {
        try (writer) {
            loaded.release();
        }
    }
}
