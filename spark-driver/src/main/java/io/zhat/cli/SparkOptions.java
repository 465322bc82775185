package io.zhat.cli;

import io.zhat.driver.Launch;
import io.zhat.spark.SparkLaunch;
import io.zhat.store.Locations;
import io.zhat.task.ThreadRunner;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a command's jobs run. None of these flags changes a result. */
final class SparkOptions {
    private static final Pattern THREADS = Pattern.compile("threads(?:\\[(?:\\*|([1-9]\\d{0,3}))])?");

    @Option(
            names = "--master",
            order = 70,
            paramLabel = "URL",
            description = "Spark's master, or threads to start no Spark [Spark's own setting, else local[*]].")
    @Nullable
    String master;

    @Mixin
    ConfOption conf = new ConfOption();

    @Option(
            names = "--partitions",
            order = 72,
            paramLabel = "N",
            description = "The most partitions in a job [by the work].")
    @Nullable
    Integer partitions;

    @Option(names = "--ui", order = 73, description = "Serve Spark's web UI in local mode too, from port 4040 up.")
    boolean ui;

    Locations locations() {
        return conf.locations();
    }

    /** Returns whether a flag or spark-submit says where to run. */
    boolean hasMaster() {
        return !chosenMaster().isEmpty();
    }

    /** Returns whether tasks run in other processes. */
    boolean isCluster() {
        return !chosenMaster().matches("|local|(local|threads)\\[.*|threads");
    }

    private String chosenMaster() {
        return master != null
                ? master
                : conf.settings.getOrDefault("spark.master", System.getProperty("spark.master", ""));
    }

    /** Begins to start the runner. The caller closes it. */
    Launch launch(String name) {
        if (partitions != null) {
            ZhatCommand.require(partitions >= 1, "--partitions", partitions, "at least 1");
        }
        Matcher threads = THREADS.matcher(String.valueOf(master));
        if (threads.matches()) {
            int cores = threads.group(1) == null
                    ? Runtime.getRuntime().availableProcessors()
                    : Integer.parseInt(threads.group(1));
            return jars -> new ThreadRunner(partitions == null ? cores : Math.min(cores, partitions));
        }
        Map<String, String> all = new HashMap<>(conf.settings);
        if (master != null) {
            all.put("spark.master", master);
        }
        if (ui) {
            all.put("spark.ui.enabled", "true");
        }
        return new SparkLaunch("zhat " + name, all, partitions == null ? 0 : partitions);
    }
}
