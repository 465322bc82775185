package io.zhat.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.cli.Zhat;
import io.zhat.folder.Version;
import io.zhat.spark.SparkLaunch;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Builds the manual's snippets in a Maven project outside the checkout, against artifacts in a private repository. */
class OutsideProjectIT {
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    @TempDir
    static Path scratch;

    private static String maven(Path folder, Object... words) throws IOException, InterruptedException {
        return Programs.run(
                folder, "mvn", "-B", "-q", "-Dmaven.repo.local=" + scratch.resolve("repository"), Arrays.asList(words));
    }

    /** Makes {@code own} a folder of links to all that {@code shared} holds, but for one name. */
    private static void link(Path shared, Path own, String except) throws IOException {
        Files.createDirectories(own);
        try (Stream<Path> entries = Files.list(shared)) {
            for (Path entry : entries.filter(entry -> !entry.endsWith(except)).toList()) {
                Files.createSymbolicLink(own.resolve(entry.getFileName()), entry);
            }
        }
    }

    @BeforeAll
    static void install() throws IOException, InterruptedException {
        // Only zhat's own artifacts are private, so that nothing else is fetched again.
        Path shared = Path.of(System.getProperty("localRepository"));
        link(shared, scratch.resolve("repository"), "io");
        link(shared.resolve("io"), scratch.resolve("repository/io"), "zhat");
        Path copy = Files.createDirectory(scratch.resolve("checkout"));
        Programs.run(
                Zhat.ROOT,
                "tar",
                "--exclude=target",
                "--exclude=zhat-runs",
                "--exclude=.git",
                "-cf",
                scratch.resolve("checkout.tar"),
                ".");
        Programs.run(copy, "tar", "-xf", scratch.resolve("checkout.tar"));
        maven(copy, "-pl", "spark-driver", "-am", "-Dmaven.test.skip", "install");
    }

    @AfterAll
    static void unlink() throws IOException {
        try (Stream<Path> entries = Files.walk(scratch.resolve("repository"), 2)) {
            for (Path link : entries.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link);
            }
        }
    }

    /** Returns the folder of a built project, whose file {@code classpath} lists its dependencies. */
    private static Path build(String name, Page page, String dependencies) throws IOException, InterruptedException {
        Path project = scratch.resolve(name);
        Files.writeString(
                Files.createDirectories(project.resolve("src/main/java")).resolve("Manual.java"),
                page.program("Manual"));
        Files.writeString(project.resolve("pom.xml"), """
                <project>
                  <modelVersion>4.0.0</modelVersion>
                  <groupId>com.example</groupId>
                  <artifactId>manual</artifactId>
                  <version>1</version>
                  <properties>
                    <maven.compiler.source>17</maven.compiler.source>
                    <maven.compiler.target>17</maven.compiler.target>
                  </properties>
                  <dependencies>%s</dependencies>
                  <build><plugins>
                    <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
                    <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
                    <plugin><artifactId>maven-jar-plugin</artifactId><version>3.4.2</version></plugin>
                    <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin>
                  </plugins></build>
                </project>
                """.formatted(dependencies));
        maven(project, "compile", "jar:jar", "dependency:build-classpath", "-Dmdep.outputFile=classpath");
        return project;
    }

    private static String dependency(String group, String artifact, String version) {
        return "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>"
                .formatted(group, artifact, version);
    }

    @ParameterizedTest
    @CsvSource({"stan-compiler, Settings and run folders", "spark-driver, On Spark"})
    void theSnippetsRunWithNoSparkOnTheClassPath(String artifact, String firstSectionLeftOut) throws Exception {
        Page page = Page.at("docs/java-api.md").before("## " + firstSectionLeftOut);
        Path project = build(artifact, page, dependency("io.zhat", artifact, Version.release()));
        String classPath = Files.readString(project.resolve("classpath"));
        assertThat(classPath)
                .contains(scratch.resolve("repository").toString())
                .doesNotContain("apache/spark", "scala", "hadoop");
        page.assertAllChecked(
                Programs.run(project, JAVA, "-cp", "target/manual-1.jar" + File.pathSeparator + classPath, "Manual"));
    }

    @Test
    void theSnippetsRunThroughSparkSubmit() throws Exception {
        Page page = Page.at("docs/java-api.md");
        Path project = build(
                "spark",
                page,
                dependency("io.zhat", "spark-driver", Version.release())
                        + dependency("org.apache.spark", "spark-sql_2.13", SparkLaunch.version()));
        String spark = Stream.of(Files.readString(project.resolve("classpath")).split(File.pathSeparator))
                .filter(jar ->
                        !jar.startsWith(scratch.resolve("repository/io/zhat").toString())
                                && !jar.contains("commons-rng"))
                .collect(Collectors.joining(File.pathSeparator));
        page.assertAllChecked(Programs.run(
                project,
                JAVA,
                "@" + Zhat.ROOT.resolve("conf/jvm.options"),
                "-cp",
                spark,
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                "local[2]",
                "--conf",
                "spark.ui.enabled=false",
                "--class",
                "Manual",
                "--jars",
                scratch.resolve("checkout/spark-driver/target/zhat.jar"),
                "target/manual-1.jar"));
    }

    @Test
    void theScriptRunsASparkJobFromItsSource() throws Exception {
        List<String> command =
                Page.at("examples/spark-job/README.md").commands(scratch).get(0);
        Programs.assertCovers(
                "rate: mean", Programs.run(scratch, Zhat.ROOT.resolve(command.get(0)), command.get(1)), 0.041);
    }
}
