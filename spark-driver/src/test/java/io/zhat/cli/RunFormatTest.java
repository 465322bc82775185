package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.folder.RunFolder;
import io.zhat.run.Store;
import io.zhat.store.Location;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A stored run of format 1 must stay readable and resumable. It was made in its parent folder, from the model that it
 * has a copy of, by {@code zhat sample coin.stan --seed 1 --chains 2 --draws 40 --no-report --out run-format-1}.
 */
class RunFormatTest {
    @TempDir
    Path folder;

    private Path run;
    private RunFolder opened;

    @BeforeEach
    void copyTheStoredRun() throws IOException {
        run = folder.resolve("run");
        Runs.copy(Path.of("src/test/resources/run-format-1"), run);
        opened = RunFolder.open(Location.local(run));
    }

    @Test
    void itsDrawsGiveItsResult() {
        JsonNode stored = Runs.variable(opened.result(), "odds[2]");
        JsonNode read = Runs.variable(Zhat.result("summary", run), "odds[2]");
        assertThat(read.path("mean").asDouble()).isCloseTo(stored.path("mean").asDouble(), within(1e-12));
    }

    @Test
    void itIsExtendedFromItsCheckpointAndKeepsItsDraws() throws IOException {
        int p = opened.table(Store.Table.DRAWS).orElseThrow().layout().find("p").orElseThrow();
        double[] before = opened.table(Store.Table.DRAWS).orElseThrow().columns(p, p + 1)[0][1];
        Zhat resumed = Zhat.run("resume", run, "--draws", 2000, "--json");
        assertThat(resumed.err()).doesNotContain("checksum");
        JsonNode summary = Runs.variable(resumed.json(), "p");
        assertThat(summary.path("mean").asDouble())
                .isCloseTo(8 / 12.0, within(4 * summary.path("mcse_mean").asDouble()));
        assertThat(opened.table(Store.Table.DRAWS).orElseThrow().columns(p, p + 1)[0][1])
                .hasSize(2000)
                .startsWith(before);
        Runs.assertEachDrawOnce(run, 2, 2000);
    }

    /** Made by {@code zhat evidence coin.stan --seed 1 --method smc --no-report --out run-format-1-evidence}. */
    @Test
    void anEvidenceRunKeepsItsEstimateAndGoesOnFromIt() throws IOException {
        Path evidence = folder.resolve("evidence");
        Runs.copy(Path.of("src/test/resources/run-format-1-evidence"), evidence);
        JsonNode stored = RunFolder.open(Location.local(evidence)).result();
        Zhat same = Zhat.run("resume", evidence, "--json");
        assertThat(same.err()).doesNotContain("checksum");
        assertThat(same.json().at("/evidence/log_z").asDouble())
                .isCloseTo(stored.at("/evidence/log_z").asDouble(), within(1e-12));

        double target = stored.at("/evidence/se").asDouble() / 2;
        JsonNode finer = Zhat.result("resume", evidence, "--target-se", target).path("evidence");
        assertThat(finer.path("se").asDouble()).isLessThanOrEqualTo(target);
        assertThat(finer.path("log_z").asDouble())
                .isCloseTo(Math.log(1 / 11.0), within(4 * finer.path("se").asDouble()));
    }
}
