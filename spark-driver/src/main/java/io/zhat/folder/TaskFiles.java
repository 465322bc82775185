package io.zhat.folder;

import io.zhat.draws.DrawSink;
import io.zhat.draws.DrawsLayout;
import io.zhat.parquet.DrawsWriter;
import io.zhat.run.SavedState;
import io.zhat.run.Store;
import io.zhat.run.TaskStore;
import io.zhat.state.StateReader;
import io.zhat.store.Location;
import io.zhat.store.StoreFailure;
import io.zhat.store.UniqueName;
import io.zhat.task.RunFailure;
import java.io.BufferedOutputStream;
import java.io.OutputStream;

/**
 * A run folder as tasks see it. Each writes one file of draws, and one with the states of all its chains.
 *
 * <p>A task may outlive its job or its driver. So it looks for the permit after it has closed a file, and deletes the
 * file if that is gone. A driver deletes all permits before it sweeps the folder, so no file slips in behind the sweep.
 *
 * @param stages whether draws wait in {@code staging/}, because {@code draws/} belongs to a result that still stands
 */
record TaskFiles(Location run, Location permit, boolean stages) implements TaskStore {
    static final String PERMIT = ".permit";

    @Override
    public DrawSink draws(Store.Table table, DrawsLayout layout) {
        return new DrawsWriter(
                run.child(stages ? RunFolder.STAGING : table.label()), layout, table.label(), this::checkPermit);
    }

    private void checkPermit() {
        if (!permit.exists()) {
            throw new RunFailure(run + " takes no more files from this task: " + permit.name() + " is gone");
        }
    }

    @Override
    public StateSink states() {
        Location file = new StateFiles(run).file(UniqueName.next() + StateFiles.ENDING);
        OutputStream out = new BufferedOutputStream(StoreFailure.tryWriting(file, file::create));
        return new StateSink() {
            private long offset;

            @Override
            public SavedState add(byte[] state) {
                StoreFailure.write(file, () -> out.write(state));
                offset += state.length;
                return new SavedState(
                        file.name(), offset - state.length, state.length, SealedFile.checksum(state, state.length));
            }

            @Override
            public void close() {
                try {
                    StoreFailure.write(file, out::close);
                    checkPermit();
                } catch (RuntimeException e) {
                    file.delete();
                    throw e;
                }
            }
        };
    }

    @Override
    public StateReader read(SavedState state) {
        return new StateFiles(run).read(state);
    }
}
