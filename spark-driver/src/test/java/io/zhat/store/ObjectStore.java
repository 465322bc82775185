package io.zhat.store;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.EnumSet;
import java.util.List;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A Hadoop file system on the local disk that behaves as object stores do: a file appears when it is closed, and a
 * rename is a copy and a deletion that replaces nothing. A file beside a run's folder makes it fail: {@code disk-full}
 * when draws are written, and {@code no-record} whenever {@code run.json} would appear.
 */
public class ObjectStore extends RawLocalFileSystem {
    /** The words that make the schemes {@code objects:} and {@code gated:} known. */
    public static final List<String> SETTINGS = List.of(
            "--conf",
            "spark.hadoop.fs.objects.impl=" + ObjectStore.class.getName(),
            "--conf",
            "spark.hadoop.fs.gated.impl=" + Gated.class.getName());

    /** The same files, through a gate. */
    public static final class Gated extends ObjectStore {
        public static final Gate GATE = new Gate();

        @Override
        public URI getUri() {
            return URI.create("gated:///");
        }

        @Override
        void request(String verb, Path path) {
            GATE.pass(verb + " " + path.toUri().getPath());
        }
    }

    public static String uri(java.nio.file.Path path) {
        return "objects://" + path;
    }

    void request(String verb, Path path) {}

    @Override
    public URI getUri() {
        return URI.create("objects:///");
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}

    @Override
    public boolean exists(Path path) {
        request("HEAD", path);
        return pathToFile(path).exists();
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        FileStatus status = super.getFileStatus(path);
        return new FileStatus(
                status.getLen(), status.isDirectory(), 1, 1, status.getModificationTime(), makeQualified(path));
    }

    @Override
    public FileStatus[] listStatus(Path path) throws IOException {
        request("LIST", path);
        return super.listStatus(path);
    }

    @Override
    public FSDataInputStream open(Path path, int buffer) throws IOException {
        request("GET", path);
        return super.open(path, buffer);
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        request("DELETE", path);
        return super.delete(path, recursive);
    }

    @Override
    public FSDataOutputStream create(
            Path path,
            FsPermission permission,
            EnumSet<CreateFlag> flags,
            int buffer,
            short copies,
            long block,
            Progressable progress,
            org.apache.hadoop.fs.Options.ChecksumOpt checksum) {
        return new FSDataOutputStream(
                new ByteArrayOutputStream() {
                    private boolean closed;

                    @Override
                    public void close() throws IOException {
                        if (!closed) {
                            closed = true;
                            request("PUT", path);
                            put(path, toByteArray());
                        }
                    }
                },
                null);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        if (!exists(from)) {
            throw new FileNotFoundException(from.toString());
        }
        if (exists(to)) {
            throw new FileAlreadyExistsException(to.toString());
        }
        request("COPY", to);
        put(to, Files.readAllBytes(pathToFile(from).toPath()));
        delete(from, false);
        return true;
    }

    private void put(Path path, byte[] bytes) throws IOException {
        java.nio.file.Path file = pathToFile(path).toPath();
        if (path.getName().endsWith(".parquet")
                && Files.exists(file.resolveSibling("../../disk-full").normalize())) {
            throw new IOException("No space left on device");
        }
        if (path.getName().equals("run.json")
                && Files.exists(file.resolveSibling("../no-record").normalize())) {
            throw new IOException("Connection reset");
        }
        Files.createDirectories(file.getParent());
        Files.write(file, bytes);
    }
}
