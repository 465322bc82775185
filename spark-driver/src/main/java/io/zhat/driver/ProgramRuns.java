package io.zhat.driver;

import io.zhat.csv.StanCsvImport;
import io.zhat.draws.Draws;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunRecord;
import io.zhat.input.Inputs;
import io.zhat.input.LoadedModel;
import io.zhat.input.ModelSource;
import io.zhat.methods.Destination;
import io.zhat.methods.Posterior;
import io.zhat.methods.RunFolders;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.run.Monitor;
import io.zhat.run.RunResult;
import io.zhat.run.Stopwatch;
import io.zhat.spec.EarlierTuning;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.stan.StanModel;
import io.zhat.store.Locations;
import io.zhat.task.Runner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The run folders of Java programs. A Stan model is stored as its files, so that the command line can go on with it. */
public record ProgramRuns(Locations locations) implements RunFolders {
    private static final String PROGRAM = "model.stan";
    private static final String DATA = "data.json";

    /** Is for the service loader. */
    public ProgramRuns() {
        this(Locations.of(Map.of()));
    }

    @Override
    public RunResult run(
            Runner runner, Destination destination, Specification specification, Model model, List<Posterior> from) {
        boolean resuming = destination.ifPresent() == Destination.IfPresent.RESUME
                && new RunFolder(locations.resolve(destination.folder())).isBegun();
        RunOrder order = resuming
                ? toResume(destination, specification, model)
                : toBegin(destination, specification, model, from.isEmpty());
        return complete(
                order, () -> new RunOrder.Subject(new LoadedModel(model, List.of(), List.of(), false), from), runner);
    }

    @Override
    public RunResult resume(Runner runner, String folder) {
        RunOrder order = RunOrder.toResume(locations, folder, same -> same);
        return complete(order, () -> order.load(jars -> runner), runner);
    }

    @Override
    public List<StartingValues> starts(String folder) {
        return WarmStart.starts(folder, locations);
    }

    @Override
    public EarlierTuning tuning(String folder) {
        return WarmStart.tuning(folder, locations);
    }

    @Override
    public Draws readStanCsv(List<String> files) {
        return StanCsvImport.inMemory(files.stream().map(locations::resolve).toList());
    }

    private RunOrder toBegin(Destination destination, Specification specification, Model model, boolean standsAlone) {
        Map<String, String> files = new LinkedHashMap<>();
        ModelSource source = new ModelSource(ModelSource.UNSTORED, List.of(), List.of(), List.of(), 0);
        if (standsAlone && model instanceof StanModel stan) {
            stan.sources().files().forEach((path, included) -> files.put(path, included.text()));
            files.put(PROGRAM, stan.sources().main().text());
            files.put(DATA, stan.dataJson());
            source = new ModelSource(PROGRAM, List.of(DATA), List.of(), List.of(), stan.seed());
        }
        return RunOrder.toBegin(
                locations,
                destination,
                RunRecord.of(specification, source, List.of(), destination.options(), List.of()),
                Inputs.of(files));
    }

    private RunOrder toResume(Destination destination, Specification specification, Model model) {
        RunOrder order = RunOrder.toResume(
                locations,
                destination.folder(),
                begun -> begun.method().equals(Specification.AUTO) ? specification : specification.forModel(model));
        RunRecord record = order.record();
        Optional<Model> stored = Optional.of(record.source())
                .filter(source -> !source.model().equals(ModelSource.UNSTORED))
                .map(source -> source.load(order.inputs()).model());
        if (!model.variables()
                        .equals(stored.map(Model::variables)
                                .orElse(record.contents().variables()))
                || !Fingerprint.agree(
                        Fingerprint.of(model),
                        stored.map(Fingerprint::of).orElse(record.contents().fingerprint()))) {
            throw new BadInputException(destination.folder() + " is a run of another model, or of other data");
        }
        return order.with(destination.options());
    }

    private static RunResult complete(RunOrder order, Supplier<RunOrder.Subject> load, Runner runner) {
        Stopwatch whole = Stopwatch.start();
        try (FolderRun run = FolderRun.open(order, load, jars -> runner)) {
            return run.complete(Monitor.NONE, whole).result();
        }
    }
}
