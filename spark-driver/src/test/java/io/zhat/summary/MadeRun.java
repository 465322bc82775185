package io.zhat.summary;

import io.zhat.draws.Diagnosis;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.draws.Summaries;
import io.zhat.folder.FolderStore;
import io.zhat.folder.ResultJson;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunRecord;
import io.zhat.folder.RunWriter;
import io.zhat.input.ModelSource;
import io.zhat.methods.Destination;
import io.zhat.parquet.DrawsWriter;
import io.zhat.random.RandomStream;
import io.zhat.run.Monitor;
import io.zhat.run.Store;
import io.zhat.spec.Goal;
import io.zhat.spec.Specification;
import io.zhat.store.Location;
import io.zhat.task.ThreadRunner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/** Finished runs with draws that a test chooses, made without a sampler or Spark. */
public final class MadeRun {
    private MadeRun() {}

    /** Gives the value of one of the layout's columns. */
    @FunctionalInterface
    public interface Values {
        double at(int chain, int draw, int column);
    }

    /** Returns independent standard normal values. */
    public static double normal(int chain, int draw, int column) {
        SplittableRandom random =
                new SplittableRandom(RandomStream.deriveSeed(chain, "test", (long) draw << 32 | column));
        return Math.sqrt(-2 * Math.log(1 - random.nextDouble())) * Math.cos(2 * Math.PI * random.nextDouble());
    }

    /** Stores the draws in files of {@code segment} draws of every chain. */
    public static DrawsIndex store(
            Location folder, DrawsLayout layout, int chains, int draws, int segment, Values values) {
        List<DrawsFile> files = new ArrayList<>();
        double[] sampler = new double[layout.sampler().size()];
        double[] row = new double[layout.width() - sampler.length];
        for (int start = 0; start < draws; start += segment) {
            try (DrawsWriter writer = new DrawsWriter(folder, layout, "part")) {
                for (int chain = 0; chain < chains; chain++) {
                    for (int draw = start; draw < Math.min(draws, start + segment); draw++) {
                        for (int column = 0; column < sampler.length + row.length; column++) {
                            boolean own = column < sampler.length;
                            (own ? sampler : row)[own ? column : column - sampler.length] =
                                    values.at(chain, draw, column);
                        }
                        writer.append(chain, draw, sampler, row);
                    }
                }
                files.add(writer.finish().get(0));
            }
        }
        return new DrawsIndex(layout, chains, files);
    }

    /** Returns a run of a model named {@code model.stan}. */
    public static RunFolder of(Path folder, DrawsLayout layout, int chains, int draws, Values values) {
        try (RunWriter writer = RunWriter.create(
                Location.local(folder), false, record("model.stan", 1, List.of("model.stan")), Map.of())) {
            StoredDraws stored = publish(
                    writer, store(Location.local(folder.resolve("staging")), layout, chains, draws, draws, values));
            Draws.Kind kind =
                    layout.sampler().contains(DrawsLayout.LOG_WEIGHT) ? Draws.Kind.REPLICATES : Draws.Kind.CHAINS;
            Diagnosis findings = Summaries.of(new Draws(stored, kind), ThreadRunner.onAllCores());
            writer.finish(ResultJson.of(writer.folder().record().specification(), "nuts")
                    .put("sampler", Map.of("kind", kind.name().toLowerCase(Locale.ROOT)))
                    .put("variables", SummaryJson.write(findings.variables()))
                    .warn(findings.warnings()));
            return writer.folder();
        }
    }

    /** Returns the record of a run of NUTS. */
    public static RunRecord record(String model, long seed, List<String> arguments) {
        return RunRecord.of(
                Specification.of(Goal.SAMPLE, "nuts").withSeed(seed),
                new ModelSource(model, List.of(), List.of(), List.of(), seed),
                List.of(),
                Destination.Options.DEFAULT,
                arguments);
    }

    /** Makes files that are in {@code staging/} or {@code draws/} the run's draws. */
    public static StoredDraws publish(RunWriter writer, DrawsIndex index) {
        return new FolderStore(writer.folder(), new ThreadRunner(1), Monitor.NONE, 1).publish(Store.Table.DRAWS, index);
    }
}
