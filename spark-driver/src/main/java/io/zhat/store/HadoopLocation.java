package io.zhat.store;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A place on HDFS, an object store or any other Hadoop file system. */
record HadoopLocation(URI uri, HadoopStore store) implements Location {
    private static final Duration LEASE = Duration.ofSeconds(15);

    private Path path() {
        return new Path(uri);
    }

    @Override
    public Location child(String relative) {
        return new HadoopLocation(new Path(path(), new Path(null, null, relative)).toUri(), store);
    }

    @Override
    public String name() {
        return path().getName();
    }

    @Override
    public boolean exists() {
        return read(() -> store.files().exists(path()));
    }

    @Override
    public boolean isFolder() {
        return exists() && read(() -> store.files().getFileStatus(path()).isDirectory());
    }

    @Override
    public long length() {
        return read(() -> store.files().getFileStatus(path()).getLen());
    }

    @Override
    public List<Location> list() {
        if (!isFolder()) {
            return List.of();
        }
        return Arrays.stream(read(() -> store.files().listStatus(path())))
                .map(status -> status.getPath().getName())
                .sorted()
                .map(this::child)
                .toList();
    }

    @Override
    public InputStream open() throws IOException {
        return store.files().open(path());
    }

    @Override
    public RandomReader openRandom() throws IOException {
        FSDataInputStream in = store.files().open(path());
        return new RandomReader() {
            @Override
            public void readFully(long position, byte[] target, int length) throws IOException {
                in.readFully(position, target, 0, length);
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }

    @Override
    public OutputStream create() throws IOException {
        return store.files().create(path(), true);
    }

    @Override
    public void moveTo(Location target) {
        Path destination = ((HadoopLocation) target).path();
        try {
            FileSystem files = store.files();
            if (!files.exists(path())) {
                throw new FileNotFoundException(toString());
            }
            files.mkdirs(destination.getParent());
            files.delete(destination, false);
            if (!files.rename(path(), destination)) {
                throw new IOException("the store refused to move " + name() + " there");
            }
        } catch (IOException e) {
            throw StoreFailure.writing(target, e);
        }
    }

    @Override
    public void delete() {
        StoreFailure.write(this, () -> store.files().delete(path(), true));
    }

    @Override
    public Optional<Closeable> tryLock() {
        return Lease.tryTake(this, LEASE);
    }

    @Override
    public String toString() {
        return path().toString();
    }

    private <T> T read(StoreFailure.Call<T> question) {
        return StoreFailure.tryReading(this, question);
    }
}
