package io.zhat.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.cli.Zhat;
import io.zhat.input.Inputs;
import io.zhat.input.LoadedModel;
import io.zhat.input.ModelSource;
import io.zhat.model.BadInputException;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.store.Locations;
import io.zhat.task.RunFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(300)
class WorkerModelTest {
    /** Phi(1) is 0.8413447460685429, so a is above 5 here. */
    private static final double[] BAD = {1, 0};

    private static final String BAD_PLACE = "at a = 6.82689492137";

    @TempDir
    Path scratch;

    private final List<LoadedModel> loaded = new ArrayList<>();

    private String describe(String fault, Map<String, Object> more) {
        Map<String, Object> fields = new HashMap<>(TestWorker.description(fault, ids()));
        fields.putAll(more);
        Json.write(fields, Location.local(scratch.resolve("model.json")));
        return "worker:" + scratch.resolve("model.json");
    }

    private Path ids() {
        return scratch.resolve("it's `a` $folder; of ids");
    }

    private Model load(String fault, Map<String, Object> more) {
        loaded.add(new ModelSource(describe(fault, more), List.of(), List.of(), List.of(), 0)
                .load(Inputs.of(Locations.of(Map.of()))));
        return loaded.get(loaded.size() - 1).model();
    }

    private List<Long> started() throws IOException {
        try (Stream<Path> files = Files.list(Files.createDirectories(ids()))) {
            return files.map(file -> Long.valueOf(file.getFileName().toString()))
                    .toList();
        }
    }

    /** A process that is dead but not yet reaped has no command. */
    @AfterEach
    void noProcessOutlivesItsModel() throws IOException, InterruptedException {
        loaded.forEach(LoadedModel::release);
        for (long id : started()) {
            while (ProcessHandle.of(id)
                    .flatMap(process -> process.info().command())
                    .isPresent()) {
                Thread.sleep(20);
            }
        }
    }

    private static double[] batch(Density density, double[]... points) {
        double[] results = new double[points.length];
        density.logDensities(i -> points[i], results);
        return results;
    }

    @Test
    void evidenceIsRightAndOpeningTheRunStartsNoWorker() throws IOException {
        String model = describe("none", Map.of());
        List<JsonNode> results = Stream.of(1, 2)
                .map(threads -> Zhat.result(
                        "evidence", model, "--seed=1", "--master=threads[" + threads + "]", "--out", run(threads)))
                .toList();
        JsonNode evidence = results.get(0).path("evidence");
        assertThat(results.get(0).path("reliable").asBoolean()).isTrue();
        assertThat(evidence.path("log_z").asDouble())
                .isCloseTo(TestWorker.LOG_Z, within(4 * evidence.path("se").asDouble()));
        assertThat(results.get(1).at("/evidence/log_z")).isEqualTo(evidence.path("log_z"));
        List<Long> workers = started();
        assertThat(workers).hasSizeBetween(2, 3);

        Stream.of("summary", "report", "export").forEach(command -> Zhat.result(command, run(1)));
        Zhat.result("compare", run(1), run(2));
        Files.delete(run(1).resolve("result.json"));
        Zhat.run("summary", run(1));
        assertThat(started()).hasSameSizeAs(workers);

        Files.delete(scratch.resolve("model.json"));
        assertThat(Zhat.result("resume", run(1), "--master=threads[1]").at("/evidence/log_z"))
                .isEqualTo(evidence.path("log_z"));
    }

    private Path run(int number) {
        return scratch.resolve("run-" + number);
    }

    @Test
    void aPosteriorAtAFaceOfTheCubeIsNotReliable() {
        JsonNode result = Zhat.result(
                "sample", describe("edge", Map.of()), "--seed=1", "--master=threads[1]", "--draws=50", "--out", run(1));
        assertThat(result.path("reliable").asBoolean()).isFalse();
        assertThat(result.path("warnings").findValuesAsText("code")).contains("prior_edge");
    }

    @Test
    void aBatchGivesWhatItsPointsGiveAlone() {
        Density density = load("none", Map.of()).newDensity();
        double[][] points = new double[600][];
        for (int i = 0; i < points.length; i++) {
            points[i] = i % 7 == 4 ? null : new double[] {i / 60.0, -0.3};
        }
        assertThat(batch(density, points))
                .containsExactly(Stream.of(points)
                        .mapToDouble(point -> point == null ? Double.NEGATIVE_INFINITY : density.logDensity(point))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "error | a is too large: ü",
                "nan | is NaN",
                "die | (?s)ended with status 7.*my last words",
                "hang | no reply within its timeout of 3 s"
            })
    void aFaultInABatchIsReportedWithItsPoint(String fault, String message) {
        Density density = load(fault, fault.equals("hang") ? Map.of("timeout_seconds", 3) : Map.of())
                .newDensity();
        assertThatThrownBy(() -> batch(density, new double[2], BAD, new double[] {2, 0}))
                .isInstanceOf(RunFailure.class)
                .hasMessageContaining(BAD_PLACE)
                .hasMessageFindingMatch(message);
    }

    @ParameterizedTest
    @CsvSource({"error", "nan"})
    void aFaultAtTheVeryEdgeOnlyMakesThePointInvalid(String fault) {
        double[] results = batch(load(fault, Map.of()).newDensity(), new double[2], new double[] {7.5, 0});
        assertThat(results[0]).isCloseTo(-2 * Math.log(2 * Math.PI), within(1e-12));
        assertThat(results[1]).isNaN();
    }

    @Test
    void aWorkerThatCannotHoldABatchGetsItsPointsOneByOne() {
        Density density = load("small", Map.of()).newDensity();
        assertThat(batch(density, BAD, BAD)).containsOnly(density.logDensity(BAD));
    }

    @Test
    void aReplyOutOfStepIsRefused() {
        assertThatThrownBy(() -> load("garble", Map.of()).newDensity().logDensity(BAD))
                .hasMessageContaining("does not follow the protocol");
    }

    @Test
    void cancellingEndsAWorkerThatHangs() throws InterruptedException, IOException {
        Density density = load("hang", Map.of()).newDensity();
        FutureTask<Double> call = new FutureTask<>(() -> density.logDensity(BAD));
        Thread caller = new Thread(call);
        caller.start();
        while (started().isEmpty()) {
            Thread.sleep(20);
        }
        caller.interrupt();
        assertThatThrownBy(call::get).hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void startingValuesAreFoundInTheCube() {
        Model model = load("none", Map.of());
        double[] point = {0.25, 0.25};
        model.unconstrain(Map.of("b", new double[] {6.826894921370859}), point);
        assertThat(point).containsExactly(new double[] {0.25, 1}, within(1e-12));
        assertThatThrownBy(() -> model.unconstrain(Map.of("a", new double[] {11}), point))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("a is 11");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{'command': ['no such $program'], 'dimension': 1} | no such $program: not found",
                "{'command': ['./w.sh', '$1; x'], 'files': ['w.sh'], 'dimension': 1} | status 4. Its output ends:",
                "{'command': 'w.sh', 'dimension': 1} | command must be a list",
                "{'command': ['w'], 'dimension': 1.5} | or their number as dimension",
                "{'command': ['w'], 'dimensoin': 1} | did you mean dimension?",
                "{'command': ['w'], 'names': ['a[3]', 'b'], 'dimension': 2} | the names stand for 4 parameters",
                "{'command': ['w'], 'names': ['a', 'a']} | two variables named a",
                "{'command': ['w'], 'dimension': 1, 'timeout_seconds': '5'} | must be a positive number",
                "{'command': ['w'], 'dimension': 1, 'files': ['../w.sh']} | in or below the folder",
                "{'command': ['w'], 'dimension': 1, 'files': ['lost.py']} | lost.py: no such file",
                "{'command': ['w'], | model.json:1:",
                "[] | command must list"
            })
    void aBadDescriptionIsRefusedBeforeAFolderIsMade(String json, String message) throws IOException {
        Files.writeString(scratch.resolve("w.sh"), "#!/bin/sh\necho \"got $1\"\nexit 4\n");
        Path file = Files.writeString(scratch.resolve("model.json"), json.replace('\'', '"'));
        assertThat(Zhat.refusal("evidence", "worker:" + file, "--master=threads", "--out", run(1)))
                .contains(message);
        assertThat(run(1)).doesNotExist();
    }
}
