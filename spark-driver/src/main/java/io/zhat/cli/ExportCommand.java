package io.zhat.cli;

import io.zhat.csv.PlainCsv;
import io.zhat.csv.StanCsv;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.folder.ResultJson;
import io.zhat.folder.StoredRun;
import io.zhat.model.BadInputException;
import io.zhat.store.Location;
import io.zhat.task.Runner;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = "Write a run's draws as CSV, for other tools.",
        footer = "  zhat export RUN --format stan-csv")
final class ExportCommand extends StoredRunCommand {
    @Parameters(paramLabel = "RUN", description = "A run's folder. Of an unfinished run, the committed draws are used.")
    String folder = "";

    @Option(
            names = "--format",
            order = 1,
            paramLabel = "FORMAT",
            description = "stan-csv: chain-1.csv, ... as CmdStan writes them; csv: one table, draws.csv [stan-csv].")
    String format = "stan-csv";

    @Option(names = "--out", order = 2, paramLabel = "DIR", description = "The folder for the files [the run's].")
    @Nullable
    String out;

    @Option(names = "--overwrite", order = 3, description = "Replace such files that --out already holds.")
    boolean overwrite;

    @Override
    int execute(Supplier<Runner> runner) {
        require(format.equals("stan-csv") || format.equals("csv"), "--format", format, "stan-csv or csv");
        boolean plain = format.equals("csv");
        StoredRun run = StoredRun.soFar(open(folder));
        StoredDraws draws = run.draws().stored();
        Location target =
                out == null ? run.folder().location() : spark.locations().resolve(out);
        require(!target.exists() || target.isFolder(), "--out", target, "a folder");
        List<Location> earlier = target.list().stream()
                .filter(file -> file.name().matches(plain ? "draws\\.csv" : "chain-\\d+\\.csv"))
                .toList();
        if (!earlier.isEmpty() && !overwrite && !target.equals(run.folder().location())) {
            throw new BadInputException(earlier.get(0) + " exists. Choose another --out, or add --overwrite.");
        }
        List<Location> files =
                plain ? List.of(PlainCsv.write(draws, target)) : StanCsv.write(run, target, runner.get());
        // A chain that is left from another run would be read as one of these.
        Set<Location> written = new HashSet<>(files);
        earlier.stream().filter(file -> !written.contains(file)).forEach(Location::delete);
        if (draws.layout().sampler().contains(DrawsLayout.LOG_WEIGHT)) {
            terminal()
                    .note(
                            plain
                                    ? "These draws are weighted: use the column log_weight."
                                    : "These draws were weighted, so they are resampled into one file.");
        }
        run.unfinished().ifPresent(terminal()::note);
        List<String> names = files.stream().map(Location::toString).toList();
        print(ResultJson.bare("export").putPOJO("files", names), stream -> names.forEach(stream::println));
        return ExitStatus.DONE;
    }
}
