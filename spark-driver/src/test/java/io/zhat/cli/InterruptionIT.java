package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.run.Stopwatch;
import java.io.BufferedReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drivers that are killed or interrupted, as processes of their own. */
class InterruptionIT {
    private static final int DRAWS = 400;
    private static final int KILLS = 20;
    private static final List<Object> ALWAYS =
            List.of(Zhat.eightSchools(), "--seed", 1, "--checkpoint-seconds", 0.02, "--no-report");
    private static final List<Object> SAMPLE =
            List.of("sample", ALWAYS, "--draws", DRAWS, "--thin", 50, "--master", "local[2]");
    private static final List<Object> EVIDENCE = List.of("evidence", ALWAYS, "--target-se", 0.002);

    @TempDir
    Path folder;

    /** Moments are seeded shares of the time from a run's first checkpoint to its result. */
    @Test
    void aDriverKilledAtAnyMomentResumesToTheSameResult() throws Exception {
        JsonNode undisturbed;
        double seconds;
        try (Script driver = new Script(folder, "zhat", SAMPLE, "--out", "calm", "--json")) {
            driver.await(() -> hasCheckpoint(folder.resolve("calm")));
            Stopwatch watch = Stopwatch.start();
            driver.await(() -> Files.exists(folder.resolve("calm/result.json")));
            seconds = watch.seconds();
            undisturbed = driver.finish().json();
        }
        SplittableRandom moments = new SplittableRandom(1);
        int inMidRun = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            Path run = folder.resolve("killed-" + kill);
            try (Script driver = new Script(folder, "zhat", SAMPLE, "--out", run)) {
                // The first is killed as soon as it has a record, before it has any checkpoint.
                driver.await(kill == 0 ? () -> Files.exists(run.resolve("run.json")) : () -> hasCheckpoint(run));
                Thread.sleep(kill == 0 ? 0 : (long) (1000 * seconds * moments.nextDouble()));
                driver.process().destroyForcibly().waitFor();
            }
            inMidRun += Files.exists(run.resolve("result.json")) ? 0 : 1;
            Runs.assertSame(Zhat.result("resume", run, "--master", "local[" + (1 + kill % 3) + "]"), undisturbed);
            Runs.assertEachDrawOnce(run, 4, DRAWS);
        }
        assertThat(inMidRun).isGreaterThanOrEqualTo(KILLS / 4);
    }

    @Test
    void aKilledEvidenceRunResumesToTheSameResult() throws Exception {
        Path run = folder.resolve("killed");
        try (Script driver = new Script(folder, "zhat", EVIDENCE, "--out", run)) {
            driver.await(() -> hasCheckpoint(run));
            driver.process().destroyForcibly().waitFor();
        }
        assertThat(run.resolve("result.json")).doesNotExist();
        Runs.assertSame(Zhat.result("resume", run), Zhat.result(EVIDENCE, "--out", folder.resolve("calm")));
    }

    /** The signal is TERM, which Java treats as it does Ctrl-C, and which a background process cannot have switched off. */
    @Test
    void anInterruptedDriverSaysHowToResumeAndKeptOthersOutUntilThen() throws Exception {
        Path run = folder.resolve("a run");
        try (Script driver =
                new Script(folder, "zhat", "sample", Zhat.eightSchools(), "--thin", 1_000_000, "--out", run)) {
            driver.await(() -> hasCheckpoint(run));
            assertThat(Zhat.refusal("resume", run)).contains("another zhat is writing");
            driver.process().destroy();
            Zhat done = driver.finish();
            assertThat(done.status()).isEqualTo(143);
            assertThat(done.err())
                    .contains("Interrupted", "zhat resume '" + run + "'")
                    .doesNotContain("Exception", "Error", "incubator");
        }
    }

    @Test
    void termEndsTheProcessEvenIfATaskAndAShutdownHookNeverDo() throws Exception {
        List<String> command = Zhat.flatten(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()),
                List.of("sample", TestModels.named(TestModels.Hangs.class), "--master", "threads[1]"),
                List.of("--out", folder.resolve("run")));
        Process driver = new ProcessBuilder(command).start();
        try (BufferedReader err = driver.errorReader(StandardCharsets.UTF_8)) {
            assertThat(err.lines().anyMatch("hanging"::equals)).isTrue();
            driver.toHandle().destroy();
            assertThat(driver.waitFor(5, TimeUnit.MINUTES)).isTrue();
            assertThat(driver.exitValue()).isEqualTo(143);
        } finally {
            driver.destroyForcibly();
        }
    }

    private static boolean hasCheckpoint(Path run) {
        return !Runs.files(run.resolve("checkpoints"), ".checkpoint").isEmpty();
    }
}
