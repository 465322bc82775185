package io.zhat.store;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/** A Hadoop file system that can be sent to executors, where it is reached with the driver's settings. */
final class HadoopStore implements Serializable {
    private static final long serialVersionUID = 1L;

    private final URI uri;
    private final HashMap<String, String> settings;
    /** Kept, because each new configuration parses Hadoop's defaults again. */
    private transient @Nullable FileSystem files;

    HadoopStore(URI uri, Map<String, String> settings) {
        this.uri = uri;
        this.settings = new HashMap<>(settings);
    }

    static Configuration configuration(Map<String, String> settings) {
        Configuration configuration = new Configuration();
        settings.forEach(configuration::set);
        return configuration;
    }

    synchronized FileSystem files() throws IOException {
        if (files == null) {
            files = FileSystem.get(uri, configuration(settings));
        }
        return files;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HadoopStore store && settings.equals(store.settings);
    }

    @Override
    public int hashCode() {
        return settings.hashCode();
    }
}
