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
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** Files of draws, each of which is in one of some folders. */
public record ParquetFiles(List<Location> folders) implements DrawSource {
    public static StoredDraws in(Location folder, DrawsIndex index) {
        return new StoredDraws(new ParquetFiles(List.of(folder)), index);
    }

    /** Returns the names of the Parquet columns: chain, draw, the sampler's, and one for each variable. */
    public static List<String> fieldNames(DrawsLayout layout) {
        return Field.of(layout).stream().map(Field::name).toList();
    }

    @Override
    public Reader open(DrawsFile file, DrawsLayout layout) {
        Location location = find(file);
        return StoreFailure.tryReading(location, () -> new DrawsReader(location, file, layout));
    }

    /** Returns the file's place, which is in the last folder if no other has it. */
    public Location find(DrawsFile file) {
        return folders.subList(0, folders.size() - 1).stream()
                .map(folder -> folder.child(file.name()))
                .filter(Location::exists)
                .findFirst()
                .orElse(folders.get(folders.size() - 1).child(file.name()));
    }

    /** Returns whether the file is still, byte for byte, what was written. */
    public boolean isIntact(DrawsFile file) {
        Location location = find(file);
        if (!location.exists() || location.length() != file.bytes()) {
            return false;
        }
        try (CheckedInputStream in = new CheckedInputStream(location.open(), new CRC32C())) {
            in.transferTo(OutputStream.nullOutputStream());
            return (int) in.getChecksum().getValue() == file.checksum();
        } catch (IOException e) {
            throw StoreFailure.reading(location, e);
        }
    }
}
