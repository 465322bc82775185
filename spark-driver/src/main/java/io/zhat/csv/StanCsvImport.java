package io.zhat.csv;

import io.zhat.draws.DrawSink;
import io.zhat.draws.Draws;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.model.BadInputException;
import io.zhat.parquet.DrawsWriter;
import io.zhat.parquet.ParquetFiles;
import io.zhat.run.HeapStore;
import io.zhat.run.Store;
import io.zhat.stan.data.Numerals;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** CmdStan's chains, stored as ours are in a temporary folder, so that files of any size are summarised as a run is. */
public final class StanCsvImport implements AutoCloseable {
    /** Null if the draws are kept in memory. */
    private final @Nullable Location folder;

    private final HeapStore memory = new HeapStore("");
    private final List<DrawsFile> stored = new ArrayList<>();
    private DrawsLayout layout = new DrawsLayout(List.of(), List.of());
    private List<String> names = List.of();
    private int maxDepth = Draws.DEFAULT_MAX_DEPTH;

    private StanCsvImport(@Nullable Location folder) {
        this.folder = folder;
    }

    /** Reads one chain from each file. Saved warm-up draws are left out. */
    public static StanCsvImport of(List<Location> files) {
        return read(files, StanCsvImport::temporaryFolder);
    }

    /** Does the same, and keeps the draws in memory, from where they can travel to executors. */
    public static Draws inMemory(List<Location> files) {
        try (StanCsvImport chains = read(files, () -> null)) {
            return chains.draws();
        }
    }

    private static StanCsvImport read(List<Location> files, Supplier<@Nullable Location> folder) {
        Set<Location> seen = new HashSet<>();
        for (Location file : files) {
            if (!file.exists() || file.isFolder()) {
                throw new BadInputException(
                        file + (file.exists() ? " is a folder. Give one run, or CSV files." : " does not exist"));
            }
            if (!seen.add(file)) {
                throw new BadInputException(file + " is given twice, which would pass for two chains that agree");
            }
        }
        StanCsvImport chains = new StanCsvImport(folder.get());
        try {
            files.forEach(file -> chains.add(file, files.get(0)));
            return chains;
        } catch (RuntimeException e) {
            chains.close();
            throw e;
        }
    }

    private static Location temporaryFolder() {
        try {
            return Location.local(Files.createTempDirectory("zhat-csv"));
        } catch (IOException e) {
            throw StoreFailure.writing(Location.local(Path.of(System.getProperty("java.io.tmpdir"))), e);
        }
    }

    /** Returns the draws, which only this machine can read, until this is closed. */
    public Draws draws() {
        DrawsIndex index = new DrawsIndex(layout, stored.size(), List.copyOf(stored));
        return new Draws(
                folder == null ? new StoredDraws(memory, index) : ParquetFiles.in(folder, index),
                Draws.Kind.FOREIGN_CHAINS,
                maxDepth);
    }

    private void add(Location file, Location first) {
        try (StanCsvFile csv = new StanCsvFile(file)) {
            if (!Set.of("sample", "sampling", "generate_quantities").contains(csv.method())) {
                throw new BadInputException(file + " was made by Stan's method " + Numerals.quote(csv.method())
                        + ", so it is not a Markov chain");
            }
            List<String> columns = distinctNames(file, csv.header());
            if (stored.isEmpty()) {
                layout = StanColumns.layout(columns);
                names = StanColumns.names(layout);
                maxDepth = csv.setting(maxDepth, "max_depth", "max_treedepth");
            }
            requireAll(names, first, columns, file);
            requireAll(columns, file, names, first);
            copy(csv, file);
        } catch (IOException e) {
            throw new BadInputException("cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    private static List<String> distinctNames(Location file, List<String> header) {
        Set<String> names = new LinkedHashSet<>();
        for (String name : header) {
            if (!name.isEmpty() && !names.add(name)) {
                throw new BadInputException(file + " has two columns named " + Numerals.quote(name));
            }
        }
        if (names.stream().anyMatch(Set.of("chain", ".chain")::contains)
                && names.stream().anyMatch(Set.of("draw", ".draw")::contains)) {
            throw new BadInputException(
                    file + " is a table of several chains. Give one CmdStan file for each chain, or the run's folder.");
        }
        if (names.isEmpty()) {
            throw new BadInputException(file + " has no named column");
        }
        return List.copyOf(names);
    }

    private static void requireAll(List<String> wanted, Location has, List<String> found, Location lacks) {
        Set<String> present = new HashSet<>(found);
        wanted.stream().filter(name -> !present.contains(name)).findFirst().ifPresent(name -> {
            throw new BadInputException(has + " has a column " + Numerals.quote(name) + " that " + lacks
                    + " lacks. Are they chains of one model?");
        });
    }

    private void copy(StanCsvFile csv, Location file) throws IOException {
        Map<String, Integer> placeOf = new HashMap<>();
        names.forEach(name -> placeOf.put(name, placeOf.size()));
        int[] places = csv.header().stream()
                .mapToInt(name -> placeOf.getOrDefault(name, -1))
                .toArray();
        int thin = Math.max(1, csv.setting(1, "thin"));
        int warmup =
                csv.setting(0, "save_warmup") == 0 ? 0 : (csv.setting(0, "num_warmup", "warmup") + thin - 1) / thin;
        double[] row = new double[names.size()];
        double[] values = new double[row.length - layout.sampler().size()];
        try (DrawSink writer =
                folder == null ? memory.draws(Store.Table.DRAWS, layout) : new DrawsWriter(folder, layout, "chain")) {
            for (int draw = -warmup; csv.next(places, row); draw++) {
                if (draw >= 0) {
                    System.arraycopy(row, row.length - values.length, values, 0, values.length);
                    writer.append(stored.size(), draw, row, values);
                }
            }
            stored.add(writer.finish().stream()
                    .findFirst()
                    .orElseThrow(
                            () -> new BadInputException(file + " holds no draws after its " + warmup + " of warm-up")));
        }
    }

    @Override
    public void close() {
        if (folder != null) {
            folder.delete();
        }
    }
}
