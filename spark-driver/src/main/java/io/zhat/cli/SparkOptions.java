package io.zhat.cli;

import io.zhat.spark.SparkLaunch;
import io.zhat.store.Locations;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command's jobs run. None of these flags changes a result. */
final class SparkOptions {
    @Option(
            names = "--master",
            order = 70,
            paramLabel = "URL",
            description = "Spark's master [Spark's own setting, else local[*]].")
    @Nullable
    String master;

    @Option(names = "--conf", order = 71, paramLabel = "KEY=VALUE", description = "A Spark setting. Repeatable.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--partitions",
            order = 72,
            paramLabel = "N",
            description = "The most partitions in a job [by the number of cores].")
    @Nullable
    Integer partitions;

    @Option(names = "--ui", order = 73, description = "Serve Spark's web UI in local mode too, from port 4040 up.")
    boolean ui;

    Locations locations() {
        return Locations.of(settings);
    }

    /** Begins to start Spark. The caller closes it. */
    SparkLaunch launch(String name) {
        if (partitions != null) {
            ZhatCommand.require(partitions >= 1, "--partitions", partitions, "at least 1");
        }
        Map<String, String> all = new HashMap<>(settings);
        if (master != null) {
            all.put("spark.master", master);
        }
        if (ui) {
            all.put("spark.ui.enabled", "true");
        }
        return new SparkLaunch("zhat " + name, all, partitions == null ? 0 : partitions);
    }
}
