package io.zhat.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.input.ModelSource;
import io.zhat.methods.Destination;
import io.zhat.model.BadInputException;
import io.zhat.spec.Goal;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.spec.StartingValues;
import io.zhat.store.Json;
import io.zhat.store.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Format1Test {
    @TempDir
    Path folder;

    private RunRecord read(String command, String arguments, String... changes) {
        Json.write(
                Map.of(
                        "format",
                        1,
                        "version",
                        "0.1.0",
                        "command",
                        command,
                        "arguments",
                        List.of(arguments.split(" ", -1)),
                        "changes",
                        List.of(changes),
                        "seed",
                        7,
                        "model",
                        "m.stan",
                        "inputs",
                        Map.of("i.json", "1-i.json")),
                Location.local(folder.resolve("run.json")));
        return RunFolder.open(Location.local(folder)).record();
    }

    @Test
    void everyWordOfSampleBecomesItsSetting() throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("inputs")).resolve("1-i.json"), "{\"x\": [1, 2.5]}");
        RunRecord record = read(
                "sample",
                "--method=HMC --chains 1_0 --draws 1e3 --warmup 0 --thin 2 --adapt-delta .9 --max-depth 7 --metric diag_e --step-size 1e-2 --steps 3 --save-warmup --moments-only=false --keep a,b --keep c"
                        + " --init i.json --init 0 --data N=3 --data X=t.csv:a,b --include-paths p,q --jars m.jar --stan-csv --no-report --checkpoint-seconds 5 --master local[2] --overwrite --json -- m.stan",
                "--draws=2000");
        assertThat(record.specification())
                .isEqualTo(Specification.of(Goal.SAMPLE, "hmc")
                        .withSeed(7)
                        .with(Settings.CHAINS, 10)
                        .with(Settings.DRAWS, 2000)
                        .with(Settings.WARMUP, 0)
                        .with(Settings.THIN, 2)
                        .with(Settings.ADAPT_DELTA, 0.9)
                        .with(Settings.MAX_DEPTH, 7)
                        .with(Settings.METRIC, "diagonal")
                        .with(Settings.STEP_SIZE, 0.01)
                        .with(Settings.STEPS, 3)
                        .with(Settings.SAVE_WARMUP, true)
                        .with(Settings.KEEP, List.of("a", "b", "c"))
                        .with(
                                Settings.INIT,
                                List.of(
                                        StartingValues.of("i.json", Map.of("x", new double[] {1, 2.5})),
                                        StartingValues.ORIGIN)));
        assertThat(record.source())
                .isEqualTo(new ModelSource(
                        "m.stan", List.of("N=3", "X=t.csv:a,b"), List.of("p", "q"), List.of("m.jar"), 7));
        assertThat(record.options()).isEqualTo(new Destination.Options(5, false, true));

        RunWriter.resume(RunFolder.open(Location.local(folder)), record, record).close();
        assertThat(folder.resolve("run.json")).content().contains("\"format\": 2", "\"step_size\": 0.01");
        assertThat(RunFolder.open(Location.local(folder)).record()).isEqualTo(record);
    }

    @Test
    void theOtherCommandsKeepTheirDefaults() {
        assertThat(read("evidence", "m.stan --max-evaluations 3e9 --max-seconds 9 --repeat 4", "--target-se=0.005")
                        .specification()
                        .toJson())
                .containsAllEntriesOf(Map.of(
                        "method",
                        "auto",
                        "target_se",
                        0.005,
                        "max_evaluations",
                        3_000_000_000L,
                        "max_seconds",
                        9.0,
                        "repeat",
                        4));
        assertThat(read("sample", "m.stan --method smc --resample 9")
                        .specification()
                        .get(Settings.RESAMPLE))
                .isEqualTo(9);
        assertThat(read("laplace", "m.stan --init 0").specification().get(Settings.INIT))
                .containsExactly(StartingValues.ORIGIN);
        assertThat(read("predict", "m.stan --prior").specification().get(Settings.DRAWS))
                .isEqualTo(10_000);
        assertThat(read("predict", "m.stan --from a").from()).containsExactly(new RunRecord.Origin("a", ""));

        RunRecord average = read("predict", "m.stan --from a n.stan --from b --prior-probabilities 1,3");
        assertThat(average.from())
                .containsExactly(new RunRecord.Origin("a", "m.stan"), new RunRecord.Origin("b", "n.stan"));
        assertThat(average.specification().get(Settings.PRIOR_PROBABILITIES)).containsExactly(1.0, 3.0);
    }

    @Test
    void wordsThatNoReleaseWroteAreCalledDamage() {
        assertThatThrownBy(() -> read("sample", "m.stan --draws many"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("run.json is damaged");
    }
}
