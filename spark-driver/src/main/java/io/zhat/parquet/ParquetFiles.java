package io.zhat.parquet;

import io.zhat.draws.DrawSource;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.StoredDraws;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** Files of draws, wherever {@code places} says that they are. */
public record ParquetFiles(Places places) implements DrawSource {
    /** Finds a file by its name. */
    @FunctionalInterface
    public interface Places extends Serializable {
        Location of(String name);
    }

    public static StoredDraws in(Location folder, DrawsIndex index) {
        return new StoredDraws(new ParquetFiles(folder::child), index);
    }

    /** Returns the names of the Parquet columns: chain, draw, the sampler's, and one for each variable. */
    public static List<String> fieldNames(DrawsLayout layout) {
        return Field.of(layout).stream().map(Field::name).toList();
    }

    @Override
    public Reader open(DrawsFile file, DrawsLayout layout) {
        return new DrawsReader(find(file), file, layout);
    }

    public Location find(DrawsFile file) {
        return places.of(file.name());
    }

    /** Returns whether the file is still, byte for byte, what was written. */
    public boolean isIntact(DrawsFile file) {
        Location location = find(file);

        try (CheckedInputStream in = new CheckedInputStream(location.open(), new CRC32C())) {
            return in.transferTo(OutputStream.nullOutputStream()) == file.bytes()
                    && (int) in.getChecksum().getValue() == file.checksum();
        } catch (IOException e) {
            if (!location.exists()) {
                return false;
            }
            throw StoreFailure.reading(location, e);
        }
    }
}
