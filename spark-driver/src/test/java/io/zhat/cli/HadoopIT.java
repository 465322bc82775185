package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.zhat.folder.RunFolder;
import io.zhat.spark.SparkLaunch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivilegedAction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs on Hadoop's own HDFS and YARN, with the settings of conf/yarn.conf but for their sizes. */
class HadoopIT extends RemoteStoreChecks {
    private static final int EXECUTORS = 6;
    private static final String QUICK_JVM = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1";
    private static final Path EXAMPLE = Zhat.ROOT.resolve("examples/eight-schools");

    private final Configuration site = new Configuration(false);
    private Path home;
    private Path spark;
    private Script servers;

    @BeforeAll
    void start(@TempDir Path shared) throws Exception {
        home = shared;
        // The script fetches the jars of a Spark installation.
        assertThat(Script.run(home, "zhat", "--version").status()).isZero();
        spark = Zhat.ROOT.resolve("target/launcher/spark-" + SparkLaunch.version());
        String classPath = Stream.concat(
                        Stream.of("hadoop-client-minicluster", "bcpkix-jdk18on", "bcutil-jdk18on", "bcprov-jdk18on")
                                .map(name -> SERVERS.resolve(name + ".jar").toString()),
                        Stream.of(System.getProperty("java.class.path").split(":", -1))
                                .filter(jar -> jar.matches(".*/(junit|opentest4j)[^/]*")))
                .collect(Collectors.joining(":", "", ":" + spark + "/jars/*"));
        servers = new Script(
                home,
                Map.of(),
                List.of(
                        Script.java(classPath),
                        "-Xmx768m",
                        "-Djava.io.tmpdir=" + home,
                        Zhat.ROOT.resolve(".ci/MiniHadoop.java")));
        servers.await(() -> Files.exists(home.resolve("ready")));
        site.addResource(home.resolve("conf/core-site.xml").toUri().toURL());
    }

    @AfterAll
    void stop() {
        servers.close();
    }

    @Override
    String uri(String name) {
        return site.get("fs.defaultFS") + "/runs/" + name;
    }

    @Override
    List<String> settings() {
        return List.of();
    }

    @Test
    void aRefusedWriteIsOneLine() {
        place("the owner's").write(out -> {});
        String refusal = UserGroupInformation.createRemoteUser("guest").doAs((PrivilegedAction<String>)
                () -> Zhat.refusal(SAMPLE, "--master", "threads", "--out", uri("guest")));
        assertThat(refusal)
                .contains("Permission denied: user=guest", "Choose another --out")
                .hasLineCount(1);
    }

    @Test
    void inClusterModeSubmittedFilesAreFoundAndEachCommandHasItsStatus() throws Exception {
        List<Object> files = List.of("--files", EXAMPLE.resolve("model.stan") + "," + EXAMPLE.resolve("data.json"));
        submit("cluster", files, "sample", "model.stan", "--data", "data.json", "--seed", 1, "--out", "/runs/on-yarn");
        assertStatus("SUCCEEDED");
        Runs.assertSame(RunFolder.open(place("on-yarn")).result(), local(SAMPLE));

        submit("cluster", files, "check", "model.stan");
        assertStatus("SUCCEEDED");

        submit("cluster", List.of(), "sample", "model.stan");
        assertThat(assertStatus("FAILED").path("diagnostics").asText())
                .contains("status 2", "cannot read model.stan: no such file at hdfs://127.0.0.1");
    }

    /** The chains are too slow to end until all the executors that YARN may give have evaluated the model. */
    @Test
    void inClientModeChainsBringUpAllTheExecutorsOnOffer() throws Exception {
        Path meeting = folder.resolve(Integer.toString(EXECUTORS));
        List<Object> words = List.of(MEETING, "--chains", 32, "--draws", 2000);
        Zhat done = submit(
                "client",
                List.of(
                        "--jars",
                        TestModels.jar(folder),
                        conf(
                                "dynamicAllocation.enabled=true",
                                "dynamicAllocation.maxExecutors=" + EXECUTORS,
                                "executor.extraJavaOptions=" + QUICK_JVM + " -Dzhat.test.meeting=" + meeting)),
                words,
                List.of("--out", "/runs/grown", "--checkpoint-seconds", 8, "--json"));
        Runs.assertSame(done.json(), local(words));
        assertThat(Runs.files(meeting, "")).hasSizeGreaterThanOrEqualTo(EXECUTORS);
        assertThat(done.err()).doesNotContain("INFO DAGScheduler");
        assertStatus("SUCCEEDED");
    }

    @Test
    void inClientModeAFailedRunIsAFailedApplication() throws Exception {
        Zhat done = submit(
                "client",
                List.of("--jars", TestModels.jar(folder)),
                List.of("sample", TestModels.named(TestModels.Throws.class), "--out", "/runs/failed"));
        assertThat(done.status()).isEqualTo(1);
        assertThat(done.err()).contains("the sensor table is empty");
        assertStatus("FAILED");
    }

    private Zhat submit(String mode, List<Object> options, Object... words) throws Exception {
        Path yarn = SERVERS.resolve("spark-yarn_2.13.jar");
        Map<String, String> environment = Map.of(
                "SPARK_HOME", spark.toString(),
                "SPARK_SCALA_VERSION", "2.13",
                "HADOOP_CONF_DIR", home.resolve("conf").toString(),
                "SPARK_LOCAL_IP", "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME", "127.0.0.1");
        Stream<String> forContainers = Stream.of("executorEnv.", "yarn.appMasterEnv.")
                .flatMap(prefix -> Stream.of(
                        prefix + "JAVA_HOME=" + System.getProperty("java.home"),
                        prefix + "SPARK_LOCAL_IP=127.0.0.1",
                        prefix + "SPARK_LOCAL_HOSTNAME=127.0.0.1"));
        List<Object> command = List.of(
                Script.java(home.resolve("conf") + ":" + yarn + ":" + spark + "/jars/*"),
                "org.apache.spark.deploy.SparkSubmit",
                List.of("--properties-file", Zhat.ROOT.resolve("conf/yarn.conf"), "--deploy-mode", mode),
                conf(forContainers.toArray(String[]::new)),
                conf(
                        "yarn.jars=local:" + spark + "/jars/*,local:" + yarn,
                        "yarn.report.interval=200ms",
                        "ui.enabled=false",
                        "executor.instances=1",
                        "executor.cores=1",
                        "executor.memory=512m",
                        "driver.memory=512m",
                        "executor.extraJavaOptions=" + QUICK_JVM,
                        "driver.extraJavaOptions=" + QUICK_JVM,
                        "yarn.am.extraJavaOptions=" + QUICK_JVM),
                options,
                Zhat.ROOT.resolve("spark-driver/target/zhat.jar"),
                List.of(words));
        try (Script submission = new Script(folder, environment, command)) {
            return submission.finish();
        }
    }

    private static List<String> conf(String... settings) {
        return Stream.of(settings)
                .flatMap(setting -> Stream.of("--conf", "spark." + setting))
                .toList();
    }

    /** Waits for the last application to end, and returns what the resource manager says of it. */
    private JsonNode assertStatus(String expected) throws Exception {
        servers.await(() -> lastApplication().path("state").asText().matches("FINISHED|FAILED|KILLED"));
        JsonNode application = lastApplication();
        assertThat(application.path("finalStatus").asText())
                .as("%s", application)
                .isEqualTo(expected);
        return application;
    }

    private JsonNode lastApplication() {
        URI applications =
                URI.create("http://" + site.get("yarn.resourcemanager.webapp.address") + "/ws/v1/cluster/apps");
        try {
            LockSupport.parkNanos(200_000_000);
            URLConnection request = applications.toURL().openConnection(Proxy.NO_PROXY);
            request.setRequestProperty("Accept", "application/json");
            List<JsonNode> all = new ArrayList<>();
            new ObjectMapper()
                    .readTree(request.getInputStream())
                    .at("/apps/app")
                    .forEach(all::add);
            return Collections.max(
                    all, Comparator.comparing(one -> one.path("id").asText()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
