package io.zhat.store;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A Hadoop file system on the local disk that renames by copying, as object stores do. A file beside a run's folder
 * makes it fail: {@code disk-full} a little way into writing draws, and {@code cut-copies} half way through
 * moving draws.
 */
public final class ObjectStore extends RawLocalFileSystem {
    /** The words that make the scheme {@code objects:} known. */
    public static final List<String> SETTINGS =
            List.of("--conf", "spark.hadoop.fs.objects.impl=" + ObjectStore.class.getName());

    public static String uri(java.nio.file.Path path) {
        return "objects://" + path;
    }

    @Override
    public URI getUri() {
        return URI.create("objects:///");
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        FileStatus status = super.getFileStatus(path);
        return new FileStatus(
                status.getLen(), status.isDirectory(), 1, 1, status.getModificationTime(), makeQualified(path));
    }

    @Override
    public FSDataOutputStream create(
            Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
            throws IOException {
        FSDataOutputStream out = super.create(path, overwrite, buffer, copies, block, progress);
        java.nio.file.Path file = pathToFile(path).toPath();
        if (!path.getName().endsWith(".parquet") || !Files.exists(file.resolveSibling("../../disk-full"))) {
            return out;
        }
        return new FSDataOutputStream(
                new FilterOutputStream(out) {
                    private int written;

                    @Override
                    public void write(int oneByte) throws IOException {
                        if (++written > 100) {
                            throw new IOException("No space left on device");
                        }
                        super.write(oneByte);
                    }
                },
                null);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        java.nio.file.Path source = pathToFile(from).toPath();
        byte[] bytes = Files.readAllBytes(source);
        boolean cut = from.getName().endsWith(".parquet") && Files.exists(source.resolveSibling("../../cut-copies"));
        Files.write(pathToFile(to).toPath(), cut ? Arrays.copyOf(bytes, bytes.length / 2) : bytes);
        if (cut) {
            throw new IOException("Connection reset");
        }
        Files.delete(source);
        return true;
    }
}
