package io.zhat.store;

import io.zhat.model.BadInputException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/** A Hadoop file system that can be sent to executors, where it is reached with the driver's settings. */
final class HadoopStore implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final String LEASE_SECONDS = "zhat.lease.seconds";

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

    /** Returns what a configuration has beyond Hadoop's defaults, such as the site's files, which executors may lack. */
    static Map<String, String> beyondDefaults(Configuration configuration) {
        Map<String, String> settings = new HashMap<>();
        for (Map.Entry<String, String> entry : configuration) {
            String[] sources = configuration.getPropertySources(entry.getKey());
            if (sources == null || sources.length == 0 || !sources[0].endsWith("-default.xml")) {
                settings.put(entry.getKey(), entry.getValue());
            }
        }
        return settings;
    }

    synchronized FileSystem files() throws IOException {
        if (files == null) {
            files = FileSystem.get(uri, configuration(settings));
        }
        return files;
    }

    /** Returns how long a driver may stand still before another can take its run. */
    Duration leaseTerm() {
        String seconds = settings.getOrDefault(LEASE_SECONDS, "15");
        if (!seconds.matches("\\d{1,6}(\\.\\d+)?") || Double.parseDouble(seconds) < 0.01) {
            throw new BadInputException(
                    "spark.hadoop." + LEASE_SECONDS + " must be a number of seconds, such as 15, not " + seconds);
        }
        return Duration.ofMillis(Math.round(1000 * Double.parseDouble(seconds)));
    }
}
