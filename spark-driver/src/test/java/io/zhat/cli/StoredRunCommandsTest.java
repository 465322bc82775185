package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.draws.DrawsFile;
import io.zhat.draws.DrawsIndex;
import io.zhat.draws.DrawsLayout;
import io.zhat.folder.ResultJson;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunWriter;
import io.zhat.model.Variable;
import io.zhat.run.Store;
import io.zhat.store.Location;
import io.zhat.summary.MadeRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredRunCommandsTest {
    private static final DrawsLayout LAYOUT = new DrawsLayout(
            List.of("lp__"),
            List.of(Variable.parameter("mu"), Variable.parameter("a", 2, 2), Variable.parameter("log_lik", 5)));

    @TempDir
    Path folder;

    private Path run(String name, double chainShift) {
        MadeRun.of(
                folder.resolve(name),
                LAYOUT,
                4,
                500,
                (chain, draw, column) -> 0.2 * MadeRun.normal(chain, draw, column) + chainShift * chain);
        return folder.resolve(name);
    }

    @Test
    void aRunAndItsExportedChainsHaveOneSummary() {
        Path run = run("run", 0);
        List<String> files = new ArrayList<>();
        Zhat.result("export", run, "--format", "stan-csv").path("files").forEach(file -> files.add(file.asText()));
        JsonNode ofFiles = Zhat.result("summary", files);
        assertThat(files).hasSize(4);
        assertThat(ofFiles.path("variables"))
                .hasSize(10)
                .isEqualTo(Zhat.result("summary", run).path("variables"));
        assertThat(ofFiles.path("reliable").asBoolean()).isTrue();
    }

    @Test
    void summaryListsWhatIsNamedAndStrictFollowsTheVerdict() {
        Zhat done = Zhat.run("summary", run("run", 1), "--variables", "a[1,2],mu", "--strict");
        assertThat(done.status()).isEqualTo(3);
        assertThat(done.out()).hasLineCount(3).contains("mu ", "a[1,2] ");
        assertThat(done.err()).contains("The chains disagree");
        assertThat(Zhat.refusal("summary", folder.resolve("run"), "--variables", "nu"))
                .contains("no nu among mu, a, log_lik");
    }

    @Test
    void exportReplacesOtherFilesOnlyWhenTold() throws IOException {
        Path run = run("run", 0);
        Path other =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("chain-9.csv"), "mine");
        assertThat(Zhat.refusal("export", run, "--out", other.getParent()))
                .contains("chain-9.csv exists", "--overwrite");
        assertThat(other).hasContent("mine");
        assertThat(Zhat.result("export", run, "--out", other.getParent(), "--overwrite")
                        .path("files"))
                .hasSize(4);
        assertThat(other).doesNotExist();
        assertThat(Zhat.refusal("export", run, "--format", "xlsx")).contains("stan-csv");
    }

    @Test
    void independentDrawsInUnequalBatchesAreAllUsed() throws IOException {
        Path run = run("run", 0);
        RunFolder made = RunFolder.open(Location.local(run));
        try (RunWriter writer = RunWriter.resume(made, made.record(), made.record())) {
            List<DrawsFile> files = new ArrayList<>(
                    made.table(Store.Table.DRAWS).orElseThrow().index().files());
            files.addAll(
                    MadeRun.store(Location.local(run.resolve("staging")), LAYOUT, 1, 7, 7, (chain, draw, column) -> 0.1)
                            .files());
            JsonNode variables = made.result().get("variables");
            MadeRun.publish(writer, new DrawsIndex(LAYOUT, 4, files));
            writer.finish(ResultJson.of(made.record().specification(), "rejection")
                    .put("sampler", Map.of("kind", "independent"))
                    .put("variables", variables));
        }
        assertThat(Zhat.result("export", run).path("files")).hasSize(1);
        assertThat(Files.readAllLines(run.resolve("chain-1.csv")))
                .filteredOn(line -> !line.startsWith("#"))
                .hasSize(1 + 2007);
        assertThat(Zhat.result("loo", run).at("/runs/0/draws").asInt()).isEqualTo(2007);
        assertThat(Path.of(Zhat.result("report", run).get("report").asText()))
                .content()
                .contains("\"count\": 2007");
    }

    @Test
    void looDoubtsARunThatIsNotReliable() {
        JsonNode result = Zhat.result("loo", run("good", 0), run("bad", 1));
        assertThat(result.path("runs")).hasSize(2);
        assertThat(result.path("warnings").findValuesAsText("code")).contains("unreliable_run");
        assertThat(result.path("reliable").asBoolean()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"summary", "report", "export", "loo"})
    void whatIsNotARunIsRefused(String command) {
        assertThat(Zhat.refusal(command, folder)).contains("is not a run");
        assertThat(Zhat.refusal(command, folder.resolve("absent"))).contains("absent does not exist");
    }
}
