package io.zhat.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.api.Fit;
import io.zhat.api.Output;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.model.Model;
import io.zhat.stan.api.Stan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Run folders from the Java API, and what can be read of a run that has not finished. */
class ProgramRunsTest {
    private static final Zhat ZHAT = Zhat.onThreads(1).withSeed(3);
    private static final Sampling SLICES = Sampling.slice().warmup(10).draws(60);
    private static final AtomicLong EVALUATIONS = new AtomicLong();
    private static final AtomicLong INTERRUPT_AT = new AtomicLong();

    @TempDir
    Path folder;

    private static Model normal(double mean) {
        return Model.builder()
                .parameter("x")
                .logDensity(p -> {
                    if (EVALUATIONS.incrementAndGet() == INTERRUPT_AT.get()) {
                        Thread.currentThread().interrupt();
                    }
                    return -Math.pow(p.get("x") - mean, 2) / 2;
                })
                .build();
    }

    private Output output() {
        return Output.to(folder.toString()).withoutReport();
    }

    private static io.zhat.cli.Zhat command(Object... words) {
        return io.zhat.cli.Zhat.run(words);
    }

    /** Interrupts a run when it has made a share of its evaluations, and returns the undisturbed fit. Each transition is committed. */
    private Fit interrupt(double share, Sampling sampling) {
        Fit whole = ZHAT.sample(normal(0), sampling);
        INTERRUPT_AT.set(EVALUATIONS.get() + (long) (share * whole.evaluations()));
        assertThatThrownBy(
                        () -> ZHAT.withOutput(output().checkpointSeconds(1e-9)).sample(normal(0), sampling))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        return whole;
    }

    @Test
    void anInterruptedProgramGoesOnFromItsCheckpointToTheSameBits() {
        Fit whole = interrupt(0.9, SLICES);
        assertThat(command("resume", folder).err()).contains("Java program", "Output.resume()");

        long before = EVALUATIONS.get();
        Fit resumed = ZHAT.withOutput(output().resume()).sample(normal(0), SLICES);
        assertThat(EVALUATIONS.get() - before).isLessThan(whole.evaluations() / 2);
        assertThat(resumed.draws("x")).isEqualTo(whole.draws("x"));
        assertThat(resumed.summaries()).isEqualTo(whole.summaries());
        assertThat(resumed.folder()).contains(folder.toString());
    }

    @Test
    void summaryExportAndReportUseTheCommittedDraws() throws IOException {
        Fit whole = interrupt(0.7, SLICES.saveWarmup());
        JsonNode summary = command("summary", folder, "--json").json();
        assertThat(summary.path("warnings").findValuesAsText("code")).contains("unfinished");
        int chains = summary.path("chains").size();
        int draws = summary.at("/chains/0/draws").asInt();
        assertThat(chains).isEqualTo(3);
        double[] all = whole.draws("x");
        double mean = IntStream.range(0, chains)
                .mapToDouble(chain -> Arrays.stream(all, 60 * chain, 60 * chain + draws)
                        .average()
                        .orElseThrow())
                .average()
                .orElseThrow();
        assertThat(summary.at("/variables/0/mean").asDouble()).isCloseTo(mean, within(1e-12));

        io.zhat.cli.Zhat export = command("export", folder, "--json");
        assertThat(export.json().path("files")).hasSize(chains);
        assertThat(export.err()).contains("has not finished");
        assertThat(Files.readAllLines(folder.resolve("chain-3.csv")))
                .filteredOn(line -> !line.startsWith("#"))
                .hasSize(1 + 10 + draws);
        assertThat(command("report", folder).status()).isZero();
        assertThat(folder.resolve("report.html")).content().contains("\"unfinished\"", "\"count\": " + chains * draws);
        assertThat(command("loo", folder).err()).contains("has not finished");
    }

    @Test
    void aRunWithoutDrawsYetSaysSo() {
        interrupt(0.5, Sampling.slice().chains(1).warmup(50).draws(5));
        assertThat(io.zhat.cli.Zhat.refusal("summary", folder)).contains("no draws yet");
    }

    @Test
    void onlyTheSameRunMayGoOn() {
        Zhat resuming = ZHAT.withOutput(output().resume());
        resuming.sample(normal(0), SLICES.draws(20));
        assertThatThrownBy(() -> ZHAT.withOutput(output()).sample(normal(0), SLICES))
                .hasMessageContaining("already holds a run");
        assertThatThrownBy(() -> resuming.sample(normal(0.001), SLICES)).hasMessageContaining("another model");
        assertThatThrownBy(() -> resuming.withSeed(4).sample(normal(0), SLICES)).hasMessageContaining("seed 3");
        assertThatThrownBy(() -> resuming.sample(normal(0), SLICES.thin(2))).hasMessageContaining("thin cannot change");
        assertThatThrownBy(() -> resuming.sample(normal(0), SLICES.draws(19)))
                .hasMessageContaining("at least the run's 20");
        assertThat(resuming.sample(normal(0), SLICES.draws(50)).draws("x"))
                .isEqualTo(ZHAT.sample(normal(0), SLICES.draws(50)).draws("x"));
        assertThat(ZHAT.withOutput(output().overwrite())
                        .sample(normal(0), SLICES.draws(5))
                        .draws("x"))
                .hasSize(20);
    }

    @Test
    void aKernelOfTheProgramsOwnIsNeverReplacedByTheDefault() {
        Model model = Stan.source("parameters { real x; } model { x ~ normal(0, 1); }")
                .compile();
        ZHAT.withOutput(output())
                .sample(model, Sampling.gibbs(Sampling.slice().asBlock(0)).draws(10));
        assertThatThrownBy(() -> ZHAT.resume(folder.toString())).hasMessageContaining("from a Java program");
    }

    @Test
    void theCommandLineAndTheApiResumeEachOthersRuns(@TempDir Path sources) throws IOException {
        Files.writeString(sources.resolve("prior.stan"), "x ~ normal(c, 1);");
        Path program = Files.writeString(
                sources.resolve("m.stan"),
                "data { real d; } transformed data { real c = normal_rng(d, 1); } parameters { real x; } model {\n#include prior.stan\n}");
        Model model = Stan.file(program).data("d", 0.1).seed(8).compile();
        Sampling nuts = Sampling.automatic().init("x", 0.5);
        ZHAT.withOutput(output().withStanCsv()).sample(model, nuts.draws(30));
        assertThat(folder.resolve("chain-4.csv")).exists();

        assertThat(command("resume", folder, "--draws", 70, "--master", "threads")
                        .status())
                .isZero();
        assertThat(((Fit) ZHAT.resume(folder.toString())).draws("x"))
                .isEqualTo(ZHAT.sample(model, nuts.draws(70)).draws("x"));
        assertThatThrownBy(() -> ZHAT.withOutput(output().resume())
                        .sample(Stan.file(program).data("d", 0.1).compile(), nuts))
                .hasMessageContaining("other data");
    }
}
