package io.zhat.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;
import org.jspecify.annotations.Nullable;

/**
 * A place on HDFS, an object store or any other Hadoop file system. On an object store each question costs requests, so
 * a call is tried before anything is asked.
 *
 * @param fence of the lease through which this place was reached, if any
 */
record HadoopLocation(URI uri, HadoopStore store, @Nullable Fence fence) implements Location {
    private Path path() {
        return new Path(uri);
    }

    @Override
    public Location child(String relative) {
        return new HadoopLocation(new Path(path(), new Path(null, null, relative)).toUri(), store, fence);
    }

    HadoopLocation behind(Fence guard) {
        return new HadoopLocation(uri, store, guard);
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
        return ifPresent(() -> store.files().getFileStatus(path()).isDirectory(), false);
    }

    @Override
    public long length() {
        return read(() -> store.files().getFileStatus(path()).getLen());
    }

    @Override
    public List<Location> list() {
        // Hadoop lists a file as itself.
        return Arrays.stream(ifPresent(() -> store.files().listStatus(path()), new FileStatus[0]))
                .map(FileStatus::getPath)
                .filter(entry -> entry.depth() > path().depth())
                .map(Path::getName)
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
        return readerOf(store.files().open(path()));
    }

    @Override
    public RandomReader openRandom(long length) throws IOException {
        return readerOf(FutureIO.awaitFuture(store.files()
                .openFile(path())
                .opt("fs.option.openfile.length", Long.toString(length))
                .opt("fs.option.openfile.read.policy", "random")
                .build()));
    }

    private static RandomReader readerOf(FSDataInputStream in) {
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
    public boolean isRemote() {
        return true;
    }

    @Override
    public OutputStream create() throws IOException {
        FSDataOutputStreamBuilder<?, ?> builder = store.files().createFile(path());
        // The option spares S3A a listing, by which it would look for a folder of this name.
        return builder.overwrite(true)
                .recursive()
                .opt("fs.s3a.create.performance", "true")
                .build();
    }

    @Override
    public boolean moveTo(Location target) {
        Path destination = ((HadoopLocation) target).path();
        return StoreFailure.tryWriting(target, () -> {
            FileSystem files = store.files();
            // Some stores throw where others return false without a reason.
            try {
                if (files.rename(path(), destination)) {
                    return true;
                }
            } catch (FileAlreadyExistsException taken) {
                return false;
            }
            if (files.exists(destination)) {
                return false;
            }
            if (exists() && files.mkdirs(destination.getParent()) && files.rename(path(), destination)) {
                return true;
            }
            throw new IOException("the store refused to move " + name() + " there");
        });
    }

    @Override
    public void replace(Content content) {
        if (fence != null) {
            fence.replace(this, content);
            return;
        }
        String hidden = "../." + name() + "." + UniqueName.next();
        Location partial = child(hidden + ".partial");
        partial.write(content);
        if (!partial.moveTo(this)) {
            // No rename of Hadoop's replaces a file on every store, so the old one is kept until the new one is there.
            Location old = child(hidden + ".old");
            moveTo(old);
            partial.moveTo(this);
            old.delete();
        }
    }

    @Override
    public void delete() {
        StoreFailure.write(this, () -> store.files().delete(path(), true));
    }

    @Override
    public void prune() {
        try {
            store.files().delete(path(), false);
        } catch (IOException notEmpty) {
            // The store itself decides, so that a file which has just arrived is safe.
        }
    }

    @Override
    public void withdraw(List<String> names) {
        if (fence == null) {
            Location.super.withdraw(names);
        } else {
            fence.withdraw(names);
        }
    }

    @Override
    public Optional<FolderLock> tryLock() {
        return Lease.tryTake(this, store.leaseTerm());
    }

    @Override
    public void checkLock() {
        if (fence != null) {
            fence.check();
        }
    }

    @Override
    public Location orSpare() {
        if (exists()) {
            return this;
        }
        return Optional.of(Fence.spare(child(".."), name()))
                .filter(Location::exists)
                .orElse(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HadoopLocation location && uri.equals(location.uri);
    }

    @Override
    public int hashCode() {
        return uri.hashCode();
    }

    @Override
    public String toString() {
        return path().toString();
    }

    private <T> T read(StoreFailure.Call<T> question) {
        return StoreFailure.tryReading(this, question);
    }

    private <T> T ifPresent(StoreFailure.Call<T> question, T otherwise) {
        return read(() -> {
            try {
                return question.make();
            } catch (FileNotFoundException absent) {
                return otherwise;
            }
        });
    }
}
