package io.zhat.summary;

import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.DrawsWriter;
import io.zhat.random.RandomStream;
import io.zhat.run.RunFolder;
import io.zhat.run.RunRecord;
import io.zhat.run.RunResult;
import io.zhat.run.RunWriter;
import io.zhat.run.Version;
import io.zhat.store.Json;
import io.zhat.store.Location;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
                files.add(writer.finish().orElseThrow());
            }
        }
        return new DrawsIndex(layout, chains, files);
    }

    /** Returns a run of a model named {@code model.stan}. */
    public static RunFolder of(Path folder, DrawsLayout layout, int chains, int draws, Values values) {
        RunRecord record = new RunRecord(
                Version.FORMAT,
                Version.release(),
                "sample",
                List.of("model.stan"),
                List.of(),
                1,
                "model.stan",
                Map.of());
        try (RunWriter writer = RunWriter.create(Location.local(folder), false, record, Map.of())) {
            writer.publishDraws(store(writer.staging(), layout, chains, draws, draws, values));
            Findings findings = Summaries.of(RunDraws.of(writer.folder(), Json.object()), Workers.inProcess());
            writer.finish(new RunResult("sample", "nuts", 1)
                    .put("variables", SummaryJson.write(findings.variables()))
                    .warn(findings.warnings()));
            return writer.folder();
        }
    }
}
