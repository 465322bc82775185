package io.zhat.store;

import io.zhat.model.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** Finds what a path or URI from the user names. Hadoop is loaded only for what is not on the local disk. */
public final class Locations {
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*");
    private static final String SPARK_PREFIX = "spark.hadoop.";
    private static final String DEFAULT_STORE = "fs.defaultFS";

    private final Map<String, String> settings;

    private Locations(Map<String, String> settings) {
        this.settings = settings;
    }

    /** Uses the {@code spark.hadoop.*} settings of spark-submit, and those among {@code sparkSettings}. */
    public static Locations of(Map<String, String> sparkSettings) {
        Map<String, String> settings = new HashMap<>();
        BiConsumer<Object, Object> take = (key, value) -> {
            if (key.toString().startsWith(SPARK_PREFIX)) {
                settings.put(key.toString().substring(SPARK_PREFIX.length()), value.toString());
            }
        };
        System.getProperties().forEach(take);
        sparkSettings.forEach(take);
        return new Locations(settings);
    }

    /** Uses a running context's Hadoop settings. */
    public static Locations ofHadoop(Iterable<Map.Entry<String, String>> hadoopConfiguration) {
        Map<String, String> settings = new HashMap<>();
        hadoopConfiguration.forEach(entry -> settings.put(entry.getKey(), entry.getValue()));
        return new Locations(settings);
    }

    /** As in Spark, a path without a scheme is on Hadoop's default file system, which is the local disk unless set. */
    public Location resolve(String text) {
        boolean mayBeRemote = SCHEME.matcher(text).matches()
                || !settings.getOrDefault(DEFAULT_STORE, "file:").startsWith("file:")
                || Locations.class.getResource("/core-site.xml") != null;
        try {
            return mayBeRemote ? Qualifier.resolve(text, settings) : Location.local(Path.of(text));
        } catch (InvalidPathException e) {
            throw new BadInputException(text + " is not a path: " + e.getReason(), e);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException("cannot reach " + text + ": " + e.getMessage(), e);
        } catch (RuntimeException e) {
            if (e.getCause() instanceof ClassNotFoundException missing) {
                throw new BadInputException(
                        "cannot reach " + text + ": its connector is not on the class path (" + missing.getMessage()
                                + "). Give it to spark-submit.",
                        e);
            }
            throw e;
        }
    }

    private static final class Qualifier {
        static Location resolve(String text, Map<String, String> settings) throws IOException {

            org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(text);
            URI uri = path.getFileSystem(HadoopStore.configuration(settings))
                    .makeQualified(path)
                    .toUri();
            return "file".equals(uri.getScheme())
                    ? Location.local(Path.of(uri.getPath()))
                    : new HadoopLocation(uri, new HadoopStore(uri, settings), null);
        }
    }
}
