package io.zhat.run;

import io.zhat.draws.DrawSink;
import io.zhat.draws.DrawSource;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.HeapFile;
import io.zhat.draws.StoredDraws;
import io.zhat.state.StateReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps draws in the heap of this JVM, for as long as something refers to them. */
public final class HeapStore implements Store, TaskStore, DrawSource {
    private static final long serialVersionUID = 1L;

    private final String prefix;
    private final ConcurrentHashMap<String, HeapFile> files = new ConcurrentHashMap<>();

    /** Makes one whose files are named by the prefix and their count, so that a task which runs again repeats them. */
    public HeapStore(String prefix) {
        this.prefix = prefix;
    }

    public Map<String, HeapFile> files() {
        return files;
    }

    @Override
    public TaskStore forTasks() {
        return this;
    }

    @Override
    public StoredDraws publish(Table table, DrawsIndex index) {
        return new StoredDraws(this, index);
    }

    @Override
    public DrawSink draws(Table table, DrawsLayout layout) {
        List<double[]> groups = new ArrayList<>();
        int sampler = layout.sampler().size();
        return new DrawSink(layout) {
            @Override
            protected void store(double[] group, int rows) {
                groups.add(Arrays.copyOf(group, rows * width));
            }

            @Override
            protected DrawsFile complete(List<DrawsFile.Stretch> stretches) {
                return new DrawsFile(add(new HeapFile(groups, KEYS, sampler, sampler, width)), 0, 0, stretches);
            }
        };
    }

    private synchronized String add(HeapFile file) {
        String name = prefix + files.size();
        files.put(name, file);
        return name;
    }

    @Override
    public StateSink states() {
        return state -> new SavedState("", 0, state.length, 0, state);
    }

    @Override
    public StateReader read(SavedState state) {
        return new StateReader(state.held());
    }

    @Override
    public Reader open(DrawsFile file, DrawsLayout layout) {
        return Objects.requireNonNull(files.get(file.name()));
    }
}
