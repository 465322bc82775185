package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.folder.RunFolder;
import io.zhat.store.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** zhat.jar under spark-submit, on a real master and two workers. */
class ClusterIT {
    private static final List<Object> SAMPLE =
            List.of("sample", Zhat.eightSchools(), "--seed", 1, "--draws", 500, "--thin", 400, "--no-report");
    private static final List<Object> EVIDENCE = List.of("evidence", Zhat.eightSchools(), "--seed", 1);
    private static final List<Object> JAVA =
            List.of("sample", TestModels.named(TestModels.Normal.class), "--seed", 1, "--no-report");

    @TempDir
    static Path shared;

    private static JsonNode sampled;
    private static JsonNode estimated;
    private static JsonNode ofJava;
    private static List<Object> tall;
    private static JsonNode ofTall;

    @TempDir
    Path folder;

    @BeforeAll
    static void runOnOneCore() throws Exception {
        sampled = Script.run(shared, "zhat", SAMPLE, "--master", "local[1]", "--json")
                .json();
        estimated = Zhat.result(EVIDENCE, "--master", "local[1]", "--out", shared.resolve("evidence"));
        ofJava = Zhat.result(JAVA, "--master", "local[1]", "--out", shared.resolve("java"));
        tall = List.of("sample", LongTables.write(shared), "--seed", 1, "--no-report");
        ofTall = Zhat.result(tall, "--master", "local[1]", "--out", shared.resolve("tall"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"3.5.10", "4.3.0"})
    void aClusterGivesTheBitsOfOneCore(String spark) throws Exception {
        List<ProcessHandle> started;
        try {
            Zhat start = Script.run(folder, "cluster", "start", "--workers", 2, "--spark", spark);
            assertThat(start.out()).as(start.err()).matches("spark://127\\.0\\.0\\.1:\\d+\\n");
            started = daemons();
            sampleWhileAnExecutorIsKilled(spark);
            shardWhileAnExecutorIsKilled();
            estimateWithTheDriverOnAWorker();
            estimateWithTheLaptopsSettings();
            sampleAJavaModelFromItsJar(spark.startsWith("4") ? start.out().strip() : "");
        } finally {
            Script.run(folder, "cluster", "stop");
        }
        assertThat(started)
                .hasSize(3)
                .allMatch(daemon -> daemon.info().commandLine().isEmpty());
    }

    private void sampleWhileAnExecutorIsKilled(String spark) throws Exception {
        Path run = folder.resolve("sample");
        try (Script driver = new Script(
                folder, "cluster", "submit", "--", SAMPLE, "--out", run, "--checkpoint-seconds", 0.2, "--json")) {
            killAnExecutorAfterACheckpoint(driver, run);
            Zhat done = driver.finish();
            assertThat(done.err()).contains("Lost executor").doesNotContain("Vector instructions are off");
            assertThat(done.json().at("/versions/spark").asText()).isEqualTo(spark);
            Runs.assertSame(done.json(), sampled);
        }
        Runs.assertEachDrawOnce(run, 4, 500);
    }

    /** The executor takes its blocks and its part of the shuffle with it, so those rows are read again. */
    private void shardWhileAnExecutorIsKilled() throws Exception {
        Path run = folder.resolve("tall");
        try (Script driver = new Script(
                folder, "cluster", "submit", "--", tall, "--out", run, "--checkpoint-seconds", 0.2, "--json")) {
            killAnExecutorAfterACheckpoint(driver, run);
            Zhat done = driver.finish();
            assertThat(done.err()).contains("Lost executor");
            Runs.assertSame(done.json(), ofTall);
        }
    }

    private void killAnExecutorAfterACheckpoint(Script driver, Path run) throws Exception {
        driver.await(
                () -> !Runs.files(run.resolve("checkpoints"), ".checkpoint").isEmpty());
        ProcessHandle executor =
                daemons().stream().flatMap(ProcessHandle::children).findFirst().orElseThrow();
        assertThat(executor.destroyForcibly()).isTrue();
        assertThat(run.resolve("draws.json")).doesNotExist();
    }

    private void estimateWithTheDriverOnAWorker() throws Exception {
        Path run = folder.resolve("evidence");
        Zhat done = Script.run(
                folder, "cluster", "submit", "--deploy-mode", "cluster", "--", EVIDENCE, "--out", run.toUri());
        assertThat(run.resolve("report.html")).as(done.err()).exists();
        Runs.assertSame(RunFolder.open(Location.local(run)).result(), estimated);
    }

    private void estimateWithTheLaptopsSettings() throws Exception {
        List<Object> options =
                List.of("--master", "local[2]", "--properties-file", Zhat.ROOT.resolve("conf/laptop.conf"));
        Runs.assertSame(
                Script.run(folder, "cluster", "submit", options, "--", EVIDENCE, "--no-report", "--json")
                        .json(),
                estimated);
    }

    /** Takes the jar by spark-submit's flag, or with a master by that of scripts/zhat. Either way the run keeps a copy. */
    private void sampleAJavaModelFromItsJar(String master) throws Exception {
        Path jar = TestModels.jar(folder);
        List<Object> words = List.of(JAVA, "--out", "java", "--json");
        Zhat done = master.isEmpty()
                ? Script.run(folder, "cluster", "submit", "--jars", jar, "--", words)
                : Script.run(folder, "zhat", words, "--jars", jar, "--master", master);
        Runs.assertSame(done.json(), ofJava);
        Files.delete(jar);
        Runs.assertSame(Script.run(folder, "zhat", "resume", "java", "--json").json(), ofJava);
    }

    private List<ProcessHandle> daemons() throws IOException {
        List<ProcessHandle> daemons = new ArrayList<>();
        for (Path file : Runs.files(folder.resolve("cluster"), ".pid")) {
            daemons.add(ProcessHandle.of(Long.parseLong(Files.readString(file).strip()))
                    .orElseThrow());
        }
        return daemons;
    }

    @Test
    void theJarHoldsNoClassThatSparkHas() throws IOException {
        try (JarFile jar = new JarFile("target/zhat.jar")) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("io/zhat/") || name.startsWith("org/apache/commons/rng/"));
        }
    }
}
