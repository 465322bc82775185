package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.zhat.folder.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** zhat as a new user gets it, in a path with a space and called from another directory. */
class ReleaseIT {
    @TempDir
    Path folder;

    private void assertRunsTheMainJob(Path home, List<String> environment) throws Exception {
        Path example = home.resolve("examples/eight-schools");
        Path elsewhere = Files.createDirectory(folder.resolve("my work"));
        JsonNode result = new ObjectMapper()
                .readTree(External.run(
                        elsewhere,
                        "env",
                        environment,
                        home.resolve("scripts/zhat"),
                        "sample",
                        example.resolve("model.stan"),
                        "--data",
                        example.resolve("data.json"),
                        "--seed",
                        1,
                        "--out",
                        "a run",
                        "--json"));
        assertThat(result.get("reliable").asBoolean()).isTrue();
        // The exact mean of mu, by quadrature over tau.
        JsonNode mu = result.get("variables").get(0);
        assertThat(mu.get("mean").asDouble())
                .isCloseTo(4.3968, within(4 * mu.get("mcse_mean").asDouble()));
        assertThat(elsewhere.resolve("a run/report.html")).content().contains("d3js.org");
    }

    @Test
    void theArchiveNeedsOnlyJava() throws Exception {
        String name = "zhat-" + Version.release();
        Path out = folder.resolve("my release");
        External.run(folder, Zhat.ROOT.resolve("scripts/release"), "my release");
        External.run(out, "tar", "-xzf", name + ".tar.gz");
        Path home = out.resolve(name);

        Path stubs = Files.createDirectory(folder.resolve("bin"));
        Files.setPosixFilePermissions(
                Files.writeString(stubs.resolve("mvn"), "#!/bin/sh\nexit 1\n"),
                PosixFilePermissions.fromString("rwx------"));
        try (Stream<Path> files = Files.walk(home)) {
            assertThat(files).noneMatch(Files::isSymbolicLink);
        }
        assertRunsTheMainJob(
                home,
                List.of("PATH=" + stubs + ":" + System.getenv("PATH"), "XDG_CACHE_HOME=" + folder.resolve("a cache")));

        assertThat(out.resolve(name + ".jar")).hasSameBinaryContentAs(home.resolve("lib/zhat.jar"));
        assertThat(home.resolve("notices/zhat/THIRD-PARTY.txt"))
                .content()
                .contains("picocli", "asm", "d3", "commons-rng")
                .doesNotContain("Unknown license");
        assertThat(home.resolve("notices/zhat"))
                .isDirectoryContaining("glob:**/asm-*-LICENSE")
                .isDirectoryContaining("glob:**/d3-*");
        assertThat(home.resolve("notices/spark"))
                .isDirectoryRecursivelyContaining("glob:**/spark-core*/META-INF/NOTICE");
        String library = "libraries/sampler-core-" + Version.release();
        try (ZipFile sources = new ZipFile(out.resolve(library + "-sources.jar").toFile());
                ZipFile javadoc =
                        new ZipFile(out.resolve(library + "-javadoc.jar").toFile())) {
            assertThat(sources.getEntry("io/zhat/model/Model.java")).isNotNull();
            assertThat(javadoc.getEntry("io/zhat/model/Model.html")).isNotNull();
        }
    }

    @Test
    void aCloneBuildsItselfOnFirstUse() throws Exception {
        Assumptions.assumeTrue(Files.exists(Zhat.ROOT.resolve(".git")), "only a git checkout can be cloned");
        External.run(folder, "git", "clone", "--quiet", Zhat.ROOT.toUri(), "my clone");
        assertRunsTheMainJob(folder.resolve("my clone"), List.of());
    }
}
