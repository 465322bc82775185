package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** One of the project's scripts, running as a process of its own. Closing ends it and whatever it started. */
final class Script implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Process process;
    private final Path out;
    private final Path err;

    /** Starts the script in {@code folder}, which also gets its output and any cluster's files. */
    Script(Path folder, String name, Object... words) throws IOException {
        this(folder, Map.of(), List.of(Zhat.ROOT.resolve("scripts").resolve(name), List.of(words)));
    }

    /** Starts any command, with more variables in its environment. */
    Script(Path folder, Map<String, String> environment, List<Object> command) throws IOException {
        out = Files.createTempFile(folder, "script", ".out");
        err = Files.createTempFile(folder, "script", ".err");
        ProcessBuilder builder = new ProcessBuilder(Zhat.flatten(command))
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment()
                .put(
                        "ZHAT_JAR",
                        Zhat.ROOT.resolve("spark-driver/target/zhat.jar").toString());
        builder.environment().put("ZHAT_CLUSTER_DIR", folder.resolve("cluster").toString());
        // A killed Spark leaves its temporary folders behind.
        builder.environment().put("ZHAT_JAVA_OPTS", "-Djava.io.tmpdir=" + folder);
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Returns the words that start a JVM which is quick to start, and to which Spark and Hadoop can do as they need. */
    static List<Object> java(String classPath) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@" + Zhat.ROOT.resolve("conf/jvm.options"),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath);
    }

    static Zhat run(Path folder, String name, Object... words) throws IOException, InterruptedException {
        try (Script script = new Script(folder, name, words)) {
            return script.finish();
        }
    }

    Process process() {
        return process;
    }

    /** Waits until {@code condition} holds, and fails if the process ends first. */
    void await(BooleanSupplier condition) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            boolean hopeful = process.isAlive() && System.nanoTime() - deadline < 0;
            if (condition.getAsBoolean()) {
                return;
            }
            if (!hopeful) {
                throw new AssertionError("what was awaited did not happen:\n" + Files.readString(err));
            }
            Thread.sleep(2);
        }
    }

    Zhat finish() throws IOException, InterruptedException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as(Files.readString(err))
                .isTrue();
        return new Zhat(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }
}
