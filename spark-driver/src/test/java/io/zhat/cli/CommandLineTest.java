package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void everyCommandHasHelpWithAnExampleAndIsCompleted() {
        List<String> commands = Pattern.compile("(?m)^  ([a-z]+)  +[A-Z]")
                .matcher(Zhat.run("--help").out())
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(commands).contains("sample", "evidence", "compare", "resume", "density", "check");
        String completion = Zhat.run("completion").out();
        for (String command : commands) {
            assertThat(Zhat.run(command, "--help").out())
                    .containsPattern("(?s)Example:.*zhat " + command)
                    .doesNotContain("\033");
            assertThat(completion).contains("_picocli_zhat_" + command);
        }
        assertThat(Zhat.run("--version").out()).matches("zhat \\d+\\.\\d+\\.\\d+ \\(Spark \\d.*, Java \\d.*\\)\\s*");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "smaple m.stan | did you mean sample?",
                "sample m.stan --chians 2 | did you mean --chains?",
                "sample m.stan --adapt_delta=0.9 | did you mean --adapt-delta?",
                "sample m.stan num_samples=10 | did you mean --draws?",
                "sample m.stan --method nust | did you mean nuts?",
                "sample m.stan --draws 0 | --draws must be at least 1",
                "sample m.stan --draws 1.5 | not a whole number",
                "sample m.stan --draws 1e10 | beyond the limit",
                "sample m.stan --adapt-delta 2 | --adapt-delta",
                "sample m.stan --method smc --thin 2 | --thin is for Markov chains",
                "sample m.stan --master locl | not a Spark master",
                "evidence m.stan --target-se NaN | --target-se must be",
                "check m.stan | cannot read m.stan: no such file",
                "check class:no.Such | there is no class no.Such",
                "check class:java.lang.String | is neither",
                "check nowhere://host/m.stan | cannot reach",
                "sample | MODEL"
            })
    void aMistakeIsNamed(String words, String message) {
        assertThat(Zhat.refusal(List.of(words.split(" ", -1)))).contains(message);
    }

    /** No master listens on this port, so a command that began any cluster work would not end with status 2. */
    @Test
    void badInputIsRefusedBeforeAnyClusterWorkAndLeavesNoFolder() throws IOException {
        List<Object> run = List.of("--master", "spark://127.0.0.1:1", "--out", folder.resolve("run"));
        Path good = file(
                "good.stan", "data { int<lower=1> N; } parameters { real<lower=0> mu; } model { mu ~ normal(N, 1); }");
        assertThat(Zhat.refusal(
                        "sample", file("typo.stan", "parameters { real mu; }\nmodel { mu ~ normal(nu, 1); }"), run))
                .contains("typo.stan:2:21", "^");
        assertThat(Zhat.refusal("sample", good, "--data", "N=0", run)).contains("N", "lower=1");
        assertThat(Zhat.refusal("sample", good, "--data", "N=1", "--keep", "mv", run))
                .contains("did you mean mu?");
        assertThat(Zhat.refusal("sample", good, "--data", "N=1", "--init", file("init.json", "{\"mu\": -1}"), run))
                .contains("init.json", "mu");
        Path nowhere = file("nowhere.stan", "parameters { real mu; } model { mu ~ normal(0, -exp(mu)); }");
        assertThat(Zhat.refusal("sample", nowhere, run)).contains("no finite starting point", "nowhere.stan:1");
        assertThat(Zhat.refusal("evidence", nowhere, run)).contains("no finite starting point");
        assertThat(folder.resolve("run")).doesNotExist();
        assertThat(Zhat.refusal("sample", good, "--data", "N=1", run.subList(0, 3), good.resolve("run")))
                .contains("cannot write", "another --out");
    }

    @Test
    void onlyOverwriteReplacesARunAndNothingReplacesTheUsersFiles() throws IOException {
        List<Object> sample =
                List.of("sample", file("coin.stan", SampleCommandTest.COIN), "--draws", 20, "--no-report", "--out");
        Path notes = file("run/notes.txt", "mine");
        Zhat.result(sample, notes.getParent(), "--seed", 1);
        String first = Files.readString(notes.resolveSibling("result.json"));
        assertThat(Zhat.refusal(sample, notes.getParent())).contains("already holds a run", "--overwrite");
        assertThat(Zhat.refusal("sample", file("bad.stan", "model {"), "--out", notes.getParent(), "--overwrite"))
                .contains("bad.stan");
        assertThat(notes.resolveSibling("result.json")).hasContent(first);

        Zhat second = Zhat.run(sample, notes.getParent(), "--seed", 2, "--overwrite", "--json");
        assertThat(notes.resolveSibling("result.json")).hasContent(second.out());
        Runs.assertEachDrawOnce(notes.getParent(), 4, 20);
        assertThat(notes).hasContent("mine");

        Path survey = file("project/inputs/survey.csv", "y\n1\n");
        assertThat(Zhat.refusal(sample, folder.resolve("project"), "--overwrite"))
                .contains("holds inputs");
        file("project/result.json", "{\"accuracy\": 0.9}");
        file("project/.zhat-lock", "");
        assertThat(Zhat.refusal(sample, folder.resolve("project"), "--overwrite"))
                .contains("is not a run");
        assertThat(survey).exists();
    }

    @Test
    void densityGivesValuesAndGradientsAndSaysWhyOneIsMissing() throws IOException {
        Path model = file("m.stan", "parameters { real s; } model { 1 ~ exponential(s); }");
        JsonNode points = Zhat.result(
                        "density",
                        model,
                        "--at",
                        file("at.json", "{\"points\": [{\"unconstrained\": [2]}, {\"unconstrained\": [-1]}]}"))
                .path("points");
        assertThat(points.at("/0/log_density").asDouble()).isCloseTo(Math.log(2) - 2, within(1e-14));
        assertThat(points.at("/0/gradient/0").asDouble()).isCloseTo(-0.5, within(1e-14));
        assertThat(points.at("/1/log_density").isNull()).isTrue();
        assertThat(points.at("/1/problem").asText()).contains("exponential");
        assertThat(Zhat.refusal(
                        "density", model, "--at", file("two.json", "{\"points\": [{\"unconstrained\": [1, 2]}]}")))
                .contains("point 1 has 2 coordinates");
        assertThat(Zhat.refusal("density", model, "--at", file("cut.json", "{\"points\": [")))
                .contains("cut.json:1:");
    }

    @Test
    void checkWorksWithAndWithoutData() {
        assertThat(Zhat.run("check", Zhat.eightSchools().get(0)).out()).contains("valid program");
        assertThat(Zhat.result("check", Zhat.eightSchools()).path("dimension").asInt())
                .isEqualTo(10);
    }
}
