package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunWriter;
import io.zhat.store.Location;
import io.zhat.store.ObjectStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResumeCommandTest {
    private static final List<Object> FLAGS = List.of("--seed", 1, "--chains", 3, "--thin", 2, "--no-report");

    @TempDir
    static Path shared;

    private static Path model;
    private static JsonNode undisturbed;

    @TempDir
    Path folder;

    /** Makes a run with two checkpoints, the second by extending it, and whose model's file is gone. */
    @BeforeAll
    static void sample() throws IOException {
        model = Files.writeString(shared.resolve("coin.stan"), SampleCommandTest.COIN);
        undisturbed = Zhat.result("sample", model, FLAGS, "--draws", 600, "--out", shared.resolve("whole"));
        Path included = Files.writeString(shared.resolve("part.stan"), SampleCommandTest.COIN);
        Path main = Files.writeString(shared.resolve("main.stan"), "#include part.stan\n");
        Zhat.result("sample", main, FLAGS, "--draws", 250, "--out", shared.resolve("extended"), "--master", "local[1]");
        Files.delete(included);
        Files.delete(main);
        Zhat.result("resume", shared.resolve("extended"), "--draws", 600, "--master", "local[2]");
    }

    private Path extended() throws IOException {
        Runs.copy(shared.resolve("extended"), folder.resolve("moved"));
        return folder.resolve("moved");
    }

    private static Path newest(Path folder, String ending) {
        return Collections.max(
                Runs.files(folder, ending),
                Comparator.comparingLong(file -> file.toFile().lastModified()));
    }

    @Test
    void anExtendedRunIsTheRunThatAskedForAllItsDrawsAtOnce() throws IOException {
        Runs.assertSame(Zhat.result("resume", extended()), undisturbed);
        Runs.assertEachDrawOnce(folder.resolve("moved"), 3, 600);
    }

    @ParameterizedTest
    @CsvSource({
        "checkpoints, .checkpoint, true",
        "checkpoints, .checkpoint, false",
        "checkpoints, .state, true",
        "checkpoints, .state, false",
        "draws, .parquet, false"
    })
    void aDamagedFileIsNamedAndTheRunGoesOnFromTheCheckpointBefore(String part, String ending, boolean cut)
            throws IOException {
        Path run = extended();
        Path file = run.resolve(part)
                .resolve(
                        newest(shared.resolve("extended").resolve(part), ending).getFileName());
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length / 2]++;
        Files.write(file, cut ? Arrays.copyOf(bytes, bytes.length / 2) : bytes);

        Zhat resumed = Zhat.run("resume", run, "--json");
        assertThat(resumed.err()).contains(file.toString(), "checksum", "the checkpoint before");
        Runs.assertSame(resumed.json(), undisturbed);
        Runs.assertEachDrawOnce(run, 3, 600);
    }

    @ParameterizedTest
    @CsvSource({"disk-full, No space left on device", "no-record, Connection reset"})
    void aFailingStoreWithoutAtomicRenameLeavesARunThatResumes(String fault, String reason) throws IOException {
        String out = ObjectStore.uri(folder.resolve("run"));
        Zhat.result("sample", ObjectStore.uri(model), FLAGS, "--draws", 250, "--out", out, ObjectStore.SETTINGS);
        Path trigger = Files.createFile(folder.resolve(fault));
        Zhat failed = Zhat.run("resume", out, "--draws", 600, ObjectStore.SETTINGS);
        assertThat(failed.status()).as(failed.err()).isEqualTo(1);
        assertThat(failed.err()).contains("cannot write objects:", reason).doesNotContain("\tat ");
        if (fault.equals("disk-full")) {
            assertThat(failed.err()).contains("zhat resume objects:");
        } else {
            assertThat(folder.resolve("run/run.json")).doesNotExist();
        }
        Runs.assertEachDrawOnce(folder.resolve("run"), 3, 250);

        Files.delete(trigger);
        Runs.assertSame(Zhat.result("resume", out, ObjectStore.SETTINGS), undisturbed);
        assertThat(folder.resolve("run/run.json")).content().doesNotContain("spark.hadoop");
        Runs.assertEachDrawOnce(folder.resolve("run"), 3, 600);
    }

    @Test
    void twoDriversCannotWriteOneRun() throws IOException {
        Path run = extended();
        RunFolder opened = RunFolder.open(Location.local(run));
        try (RunWriter other = RunWriter.resume(opened, opened.record(), opened.record())) {
            assertThat(Zhat.refusal("resume", run)).contains("another zhat is writing");
            assertThat(Zhat.refusal("sample", model, "--out", run, "--overwrite"))
                    .contains("another zhat is writing");
        }
        assertThat(run.resolve("result.json")).hasSameBinaryContentAs(shared.resolve("extended/result.json"));
    }

    @Test
    void whatCannotBeResumedIsRefusedByName() throws IOException {
        Path run = extended();
        assertThat(Zhat.refusal("resume", run, "--draws", 599)).contains("at least the run's 600");
        assertThat(Zhat.refusal("resume", folder)).contains("is not a run");
        Files.writeString(run.resolve("run.json"), "{\"format\": 7, \"version\": \"9.1.0\"}");
        assertThat(Zhat.refusal("resume", run)).contains("format 7", "zhat 9.1.0");
        Files.writeString(run.resolve("run.json"), "{\"format\": 1, \"vers");
        assertThat(Zhat.refusal("resume", run)).contains("run.json is damaged");
    }
}
