package io.zhat.store;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * A place on a mounted disk. Hadoop's own local file system starts a process for each file that it creates, leaves
 * checksum files beside them and has no locks.
 */
record LocalLocation(String absolute) implements Location {
    private Path path() {
        return Path.of(absolute);
    }

    @Override
    public Location child(String relative) {
        return Location.local(path().resolve(relative));
    }

    @Override
    public String name() {
        return String.valueOf(path().getFileName());
    }

    @Override
    public boolean exists() {
        return Files.exists(path());
    }

    @Override
    public boolean isFolder() {
        return Files.isDirectory(path());
    }

    @Override
    public long length() {
        return StoreFailure.tryReading(this, () -> Files.size(path()));
    }

    /** Some network mounts report no size at all. */
    @Override
    public OptionalLong freeBytes() {
        File existing = path().toFile();
        while (!existing.exists() && existing.getParentFile() != null) {
            existing = existing.getParentFile();
        }
        return existing.getTotalSpace() == 0 ? OptionalLong.empty() : OptionalLong.of(existing.getUsableSpace());
    }

    @Override
    public List<Location> list() {
        if (!isFolder()) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(path())) {
            return entries.sorted().map(Location::local).toList();
        } catch (IOException e) {
            throw StoreFailure.reading(this, e);
        }
    }

    @Override
    public InputStream open() throws IOException {
        return Files.newInputStream(path());
    }

    @Override
    public RandomReader openRandom() throws IOException {
        RandomAccessFile file = new RandomAccessFile(absolute, "r");
        return new RandomReader() {
            @Override
            public void readFully(long position, byte[] target, int length) throws IOException {
                file.seek(position);
                file.readFully(target, 0, length);
            }

            @Override
            public void close() throws IOException {
                file.close();
            }
        };
    }

    @Override
    public OutputStream create() throws IOException {
        createFoldersAbove(path());
        return Files.newOutputStream(path());
    }

    @Override
    public boolean isRemote() {
        return false;
    }

    @Override
    public boolean moveTo(Location target) {
        if (target.exists()) {
            return false;
        }
        moveOver(target);
        return true;
    }

    @Override
    public void replace(Content content) {
        LocalLocation partial = new LocalLocation(
                path().resolveSibling("." + name() + ".partial").toString());
        try (OutputStream out = partial.create()) {
            content.writeTo(out);
        } catch (IOException e) {
            throw StoreFailure.writing(this, e);
        }
        partial.moveOver(this);
    }

    private void moveOver(Location target) {
        Path destination = Path.of(target.toString());
        StoreFailure.write(target, () -> {
            createFoldersAbove(destination);
            Files.move(path(), destination, StandardCopyOption.ATOMIC_MOVE);
        });
    }

    @Override
    public void prune() {
        if (isFolder() && list().isEmpty()) {
            delete();
        }
    }

    @Override
    public void delete() {
        if (Files.isDirectory(path(), LinkOption.NOFOLLOW_LINKS)) {
            list().forEach(Location::delete);
        }
        StoreFailure.write(this, () -> Files.deleteIfExists(path()));
    }

    /** The operating system frees the lock when its process ends, however it ends, and never before. */
    @Override
    public Optional<FolderLock> tryLock() {
        Path file = path().resolve(FolderLock.NAME);
        return StoreFailure.tryWriting(this, () -> {
            createFoldersAbove(file);
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (acquire(channel)) {
                return Optional.of(new OpenChannel(this, channel));
            }
            channel.close();
            return Optional.empty();
        });
    }

    private record OpenChannel(Location folder, FileChannel channel) implements FolderLock {
        @Override
        public void close() {
            StoreFailure.write(folder, channel::close);
        }
    }

    private static boolean acquire(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    @Override
    public void checkWritable() {
        Path nearest = Stream.iterate(path(), Objects::nonNull, Path::getParent)
                .filter(Files::exists)
                .findFirst()
                .orElse(path());
        if (!Files.isDirectory(nearest)) {
            throw StoreFailure.writing(this, new FileAlreadyExistsException(nearest.toString()));
        }
        if (!Files.isWritable(nearest)) {
            throw StoreFailure.writing(this, new AccessDeniedException(nearest.toString()));
        }
    }

    private static void createFoldersAbove(Path file) throws IOException {
        Path folder = file.getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
    }

    @Override
    public String toString() {
        return absolute;
    }
}
