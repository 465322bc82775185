package io.zhat.store;

import io.zhat.model.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** Finds what a path or URI from the user names. Hadoop is loaded only for what is not on the local disk. */
public final class Locations {
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*");
    private static final String SPARK_PREFIX = "spark.hadoop.";
    private static final String DEFAULT_STORE = "fs.defaultFS";

    /** The variables of the driver's environment that Spark turns into Hadoop's settings. */
    private static final Map<String, String> FORWARDED = Map.of(
            "AWS_ENDPOINT_URL", "fs.s3a.endpoint",
            "AWS_ACCESS_KEY_ID", "fs.s3a.access.key",
            "AWS_SECRET_ACCESS_KEY", "fs.s3a.secret.key",
            "AWS_SESSION_TOKEN", "fs.s3a.session.token");

    private final Map<String, String> settings;
    /** Where the files of spark-submit's {@code --files} are, by the names that the application knows them as. */
    private final Map<String, String> submitted;

    private Locations(Map<String, String> settings, Map<String, String> submitted) {
        this.settings = settings;
        this.submitted = submitted;
    }

    /** Uses the Hadoop settings that Spark would, given those of spark-submit and then {@code sparkSettings}. */
    public static Locations of(Map<String, String> sparkSettings) {
        Map<String, String> all = new HashMap<>();
        System.getProperties().forEach((key, value) -> all.put(key.toString(), value.toString()));
        all.putAll(sparkSettings);
        return of(all, System.getenv());
    }

    static Locations of(Map<String, String> spark, Map<String, String> environment) {
        Map<String, String> settings = new HashMap<>();
        FORWARDED.forEach((variable, key) -> {
            // A token goes only with the environment's own keys.
            boolean overruled = key.endsWith(".token") && spark.containsKey(SPARK_PREFIX + "fs.s3a.access.key");
            if (environment.containsKey(variable) && !overruled) {
                settings.put(key, environment.get(variable));
            }
        });
        spark.forEach((key, value) -> {
            if (key.startsWith(SPARK_PREFIX)) {
                settings.put(key.substring(SPARK_PREFIX.length()), value);
            }
        });
        return new Locations(settings, submittedFiles(spark));
    }

    private static Map<String, String> submittedFiles(Map<String, String> spark) {
        Map<String, String> places = new HashMap<>();
        String listed = spark.getOrDefault("spark.files", "") + "," + spark.getOrDefault("spark.yarn.dist.files", "");
        for (String entry : listed.split(",", -1)) {
            if (!entry.isBlank()) {
                String[] parts = entry.strip().split("#", 2);
                String place = unescaped(parts[0]);
                String name = parts.length > 1 ? unescaped(parts[1]) : place.substring(place.lastIndexOf('/') + 1);
                // A driver that the cluster started finds a copy in its working folder.
                boolean isCopied =
                        "cluster".equals(spark.get("spark.submit.deployMode")) && Files.exists(Path.of(name));
                places.put(name, isCopied ? "file:" + Path.of(name).toAbsolutePath() : place);
            }
        }
        return places;
    }

    /** spark-submit lists URIs, where Hadoop's paths have no escapes. */
    private static String unescaped(String uri) {
        return URLDecoder.decode(
                uri.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8);
    }

    /** Uses a running context's Hadoop settings. */
    public static Locations ofHadoop(Configuration configuration) {
        return new Locations(HadoopStore.beyondDefaults(configuration), Map.of());
    }

    /**
     * As in Spark, a path without a scheme is on Hadoop's default file system, which is the local disk unless set. The
     * bare name of one of spark-submit's {@code --files} is that file.
     */
    public Location resolve(String name) {
        String text = submitted.getOrDefault(name, name);
        boolean mayBeRemote = SCHEME.matcher(text).matches()
                || !settings.getOrDefault(DEFAULT_STORE, "file:").startsWith("file:")
                || Locations.class.getResource("/core-site.xml") != null;
        try {
            return mayBeRemote ? Qualifier.resolve(text, settings) : Location.local(Path.of(text));
        } catch (InvalidPathException e) {
            throw new BadInputException(text + " is not a path: " + e.getReason(), e);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException("cannot reach " + text + ": " + e.getMessage(), e);
        } catch (RuntimeException | NoClassDefFoundError e) {
            if (e.getCause() instanceof ClassNotFoundException missing) {
                throw new BadInputException(
                        "cannot reach " + text + ": its connector is not on the class path (" + missing.getMessage()
                                + "). Give its jars to spark-submit, or to the zhat script in ZHAT_CLASSPATH.",
                        e);
            }
            throw e;
        }
    }

    private static final class Qualifier {
        static Location resolve(String text, Map<String, String> settings) throws IOException {

            org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(text);
            Configuration configuration = HadoopStore.configuration(settings);
            URI uri = path.getFileSystem(configuration).makeQualified(path).toUri();
            return "file".equals(uri.getScheme())
                    ? Location.local(Path.of(uri.getPath()))
                    : new HadoopLocation(uri, new HadoopStore(uri, HadoopStore.beyondDefaults(configuration)), null);
        }
    }
}
