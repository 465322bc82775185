package io.zhat.cli;

import io.zhat.store.Locations;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** Spark's settings, among which are those that reach a store. */
final class ConfOption {
    @Option(names = "--conf", order = 71, paramLabel = "KEY=VALUE", description = "A Spark setting. Repeatable.")
    Map<String, String> settings = new LinkedHashMap<>();

    Locations locations() {
        return Locations.of(settings);
    }
}
