package io.zhat.store;

/** The one writer's right to a folder. */
public interface FolderLock extends AutoCloseable {
    /** What the lock keeps in the folder. */
    String NAME = ".zhat-lock";

    /** Returns the folder. Once the lock is lost, nothing can be replaced or withdrawn through it or its children. */
    Location folder();

    @Override
    void close();
}
