package io.zhat.driver;

import io.zhat.folder.RunFolder;
import io.zhat.folder.RunRecord;
import io.zhat.folder.RunWriter;
import io.zhat.input.CommandData;
import io.zhat.input.Inputs;
import io.zhat.input.LoadedModel;
import io.zhat.input.ModelSource;
import io.zhat.methods.Destination;
import io.zhat.methods.Destination.IfPresent;
import io.zhat.methods.Posterior;
import io.zhat.methods.TallRun;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.stan.Sharding;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.store.StoreFailure;
import io.zhat.task.Runner;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A run that is to be made in a folder, before its model is read.
 *
 * @param ifPresent is {@code RESUME} only if the folder holds the run that {@code record} extends
 * @param options those of this sitting, which may differ from the record's
 */
public record RunOrder(
        Locations locations,
        Location place,
        IfPresent ifPresent,
        Destination.Options options,
        RunRecord record,
        Inputs inputs) {
    /** Refuses a folder in which a new run would lose something. */
    public static RunOrder toBegin(Locations locations, Destination destination, RunRecord record, Inputs inputs) {
        Location place = locations.resolve(destination.folder());
        boolean overwrite = destination.ifPresent() == IfPresent.OVERWRITE;
        RunWriter.checkFree(place, overwrite);
        try {
            place.checkWritable();
        } catch (StoreFailure e) {
            throw unwritable(e);
        }
        return new RunOrder(
                locations,
                place,
                overwrite ? IfPresent.OVERWRITE : IfPresent.REFUSE,
                destination.options(),
                record,
                inputs);
    }

    /** Takes all that a run needs from its folder, but for what {@code extension} changes in its specification. */
    public static RunOrder toResume(Locations locations, String name, UnaryOperator<Specification> extension) {
        RunFolder folder = RunFolder.open(locations.resolve(name));
        RunRecord record = folder.record();
        Specification wanted = extension.apply(record.specification());
        if (record.contents().hasUserCode() != wanted.code().isPresent()) {
            throw new BadInputException(
                    record.contents().hasUserCode()
                            ? name
                                    + " has a kernel or a proposal from a Java program. That program can go on with Output.resume()."
                            : name + " was begun without a kernel or a proposal of your own");
        }
        return new RunOrder(
                locations,
                folder.location(),
                IfPresent.RESUME,
                record.options(),
                record.extendedTo(wanted),
                folder.inputs(record));
    }

    public RunOrder with(Destination.Options others) {
        return new RunOrder(locations, place, ifPresent, others, record, inputs);
    }

    /** Reads and compiles the model, and opens the runs to predict from. */
    public Subject load(Launch launch) {
        return record.from().isEmpty()
                ? new Subject(model(() -> launch.runner(List.of())), List.of())
                : EarlierRun.load(record, inputs, locations);
    }

    /** Only a model whose rows are sharded waits for the runner. */
    private LoadedModel model(Supplier<Runner> runner) {
        ModelSource source = record.source();
        Specification run = record.specification();
        Sharding asked = Sharding.valueOf(run.get(Settings.SHARD).toUpperCase(Locale.ROOT));
        if (asked == Sharding.ALWAYS && !source.isStan()) {
            throw new BadInputException("--shard is for Stan models; any other holds its own data");
        } else if (!source.isStan() || (asked == Sharding.AUTO && !TallRun.suits(run))) {
            return source.load(inputs);
        }
        return ifPresent == IfPresent.RESUME
                ? CommandData.resume(source, inputs, locations, runner)
                : CommandData.begin(source, asked, inputs, locations, runner);
    }

    /** What a run works on. */
    public record Subject(LoadedModel loaded, List<Posterior> from) {}

    /** Takes the folder for a run that has been accepted. */
    RunWriter claim(Specification resolved, Model model) {
        boolean resuming = ifPresent == IfPresent.RESUME;
        List<Double> fingerprint =
                record.source().model().equals(ModelSource.UNSTORED) ? Fingerprint.of(model) : List.of();
        RunRecord whole = record.with(
                resolved,
                new RunRecord.Contents(
                        resuming ? record.contents().inputs() : inputs.copyNames(),
                        model.variables(),
                        fingerprint,
                        resolved.code().isPresent()));
        DrawsSize.of(whole).requireRoom(place);
        if (resuming) {
            return RunWriter.resume(new RunFolder(place), record, whole);
        }
        try {
            return RunWriter.create(place, ifPresent == IfPresent.OVERWRITE, whole, inputs.copies());
        } catch (StoreFailure e) {
            throw unwritable(e);
        }
    }

    private static BadInputException unwritable(StoreFailure failure) {
        return new BadInputException(failure.getMessage() + ". Choose another --out.", failure);
    }
}
