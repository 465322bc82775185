package io.zhat.parquet;

import io.zhat.draws.DrawsFile;
import io.zhat.store.Location;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * The small files of draws that this process last fetched from a remote store. Summaries, diagnostics and plots each read
 * every file, and a small one costs a request each time. A file never changes, and no other takes its name.
 */
final class SmallFiles {
    /** No more than one row group, which each reader may hold anyway. */
    private static final long MOST_BYTES = 32 << 20;

    /** The least recently used first. */
    private final Map<String, byte[]> files = new LinkedHashMap<>(16, 0.75f, true);

    private long bytes;

    synchronized Optional<byte[]> find(Location file) {
        return Optional.ofNullable(files.get(file.toString()));
    }

    /** Keeps a whole file, if it is as it was written. */
    synchronized void offer(Location file, byte[] content, DrawsFile expected) {
        CRC32C checksum = new CRC32C();
        checksum.update(content);
        if ((int) checksum.getValue() == expected.checksum() && files.put(file.toString(), content) == null) {
            bytes += content.length;
        }
        for (Iterator<byte[]> oldest = files.values().iterator(); bytes > MOST_BYTES; oldest.remove()) {
            bytes -= oldest.next().length;
        }
    }
}
