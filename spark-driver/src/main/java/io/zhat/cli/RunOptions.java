package io.zhat.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that begins a run. */
final class RunOptions {
    @Option(
            names = "--out",
            order = 2,
            paramLabel = "DIR",
            description = "The run folder: any path or URI that Spark can write [a new one under zhat-runs/].")
    @Nullable
    String out;

    @Option(
            names = "--seed",
            order = 3,
            paramLabel = "N",
            description = "The seed, on which alone the result depends [random, and recorded].")
    @Nullable
    Long seed;

    @Option(names = "--overwrite", order = 4, description = "Replace a run that --out already holds.")
    boolean overwrite;

    @Option(
            names = "--checkpoint-seconds",
            order = 74,
            paramLabel = "X",
            description = "The longest time between checkpoints [20].")
    double checkpointSeconds = 20;
}
