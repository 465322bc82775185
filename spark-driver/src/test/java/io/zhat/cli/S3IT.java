package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.draws.DrawsLayout;
import io.zhat.model.Variable;
import io.zhat.store.Gate;
import io.zhat.store.GateProxy;
import io.zhat.store.Location;
import io.zhat.store.UniqueName;
import io.zhat.summary.MadeRun;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hadoop's S3A client against S3Proxy. The scheme {@code gated-s3:} reaches the same bucket through a {@link Gate}. */
class S3IT extends RemoteStoreChecks {
    private static final int MOMENTS = 20;
    private static final int SEGMENTS = 8;
    private static final String THREE_PARAMETERS = """
            parameters { vector[3] x; }
            model { x ~ normal([1, 2, 3]', 1); }
            """;

    private final Gate gate = new Gate();
    private Script server;
    private GateProxy proxy;
    private List<String> settings;

    @BeforeAll
    void start(@TempDir Path home) throws Exception {
        System.setProperty("aws.disableEc2Metadata", "true");
        int port = freePort();
        Path properties = Files.writeString(home.resolve("s3proxy.properties"), """
                s3proxy.endpoint=http://127.0.0.1:%d
                s3proxy.authorization=none
                s3proxy.ignore-unknown-headers=true
                jclouds.provider=transient
                jclouds.identity=made-up
                jclouds.credential=made-up
                """.formatted(port));
        server = new Script(
                home,
                Map.of("LOG_LEVEL", "warn"),
                List.of(
                        Script.java(SERVERS.resolve("s3proxy.jar").toString()),
                        "org.gaul.s3proxy.Main",
                        "--properties",
                        properties));
        server.await(() -> makesBucket(port));
        proxy = new GateProxy(gate, port);
        // Hadoop keeps one client for each scheme and bucket, with the settings that it first saw.
        Zhat.locations(settingsFor(proxy.port(), "classic")).resolve("gated-s3://runs/");
        settings = settingsFor(port, "analytics");
    }

    private static List<String> settingsFor(int port, String stream) {
        return Stream.of(
                        "fs.gated-s3.impl=org.apache.hadoop.fs.s3a.S3AFileSystem",
                        "fs.s3a.endpoint=http://127.0.0.1:" + port,
                        "fs.s3a.endpoint.region=us-east-1",
                        "fs.s3a.path.style.access=true",
                        // The older stream caches nothing, so it is the one whose requests are counted.
                        "fs.s3a.input.stream.type=" + stream,
                        "fs.s3a.aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                        "fs.s3a.access.key=made-up",
                        "fs.s3a.secret.key=made-up")
                .flatMap(setting -> Stream.of("--conf", "spark.hadoop." + setting))
                .toList();
    }

    private static boolean makesBucket(int port) {
        try {
            LockSupport.parkNanos(200_000_000);
            HttpURLConnection request = (HttpURLConnection)
                    URI.create("http://127.0.0.1:" + port + "/runs").toURL().openConnection(Proxy.NO_PROXY);
            request.setRequestMethod("PUT");
            return request.getResponseCode() == HttpURLConnection.HTTP_OK;
        } catch (IOException notYet) {
            return false;
        }
    }

    @AfterAll
    void stop() throws IOException {
        server.close();
        proxy.close();
    }

    @Override
    String uri(String name) {
        return "s3a://runs/" + name;
    }

    @Override
    List<String> settings() {
        return settings;
    }

    private List<String> requestsOf(Object... words) {
        gate.reset();
        // Heartbeats follow the clock, and are left out.
        Zhat.result(List.of(words), settings, "--conf", "spark.hadoop.zhat.lease.seconds=3600");
        List<String> requests = gate.requests();
        System.out.println(Zhat.flatten(words).get(0) + " made " + requests.size() + " requests to S3");

        return requests;
    }

    @Test
    void smallRunsMakeFewRequests() throws IOException {
        Path model = Files.writeString(folder.resolve("three.stan"), THREE_PARAMETERS);
        // Compiled code and a long interval keep a busy machine from adding checkpoints.
        local("sample", model);
        List<Object> flags =
                List.of(model, "--seed", 1, "--master", "threads[2]", "--checkpoint-seconds", 600, "--out");
        assertThat(requestsOf("sample", flags, "gated-s3://runs/small-sample")).hasSizeBetween(20, 99);
        assertThat(requestsOf("evidence", flags, "gated-s3://runs/small-evidence"))
                .hasSizeBetween(20, 199);
    }

    @Test
    void theSummaryOfAWideVariableMakesFewRequests() throws IOException {
        Path run = folder.resolve("wide");
        MadeRun.of(
                run,
                new DrawsLayout(List.of("lp__"), List.of(Variable.parameter("v", 3000))),
                4,
                1000,
                MadeRun::normal);
        try (Stream<Path> files = Files.walk(run)) {
            files.filter(Files::isRegularFile)
                    .forEach(file -> place("wide/" + run.relativize(file)).write(Location.local(file)::copyTo));
        }
        assertThat(requestsOf("summary", "gated-s3://runs/wide", "--master", "threads[2]"))
                .hasSizeBetween(5, 199);
    }

    /** {@code benchmarks/SparkCosts.java} counts on these bounds. */
    @Test
    void aSegmentCostsTheDriverAndEachTaskAFewRequests() {
        int[] requests = new int[2];
        for (int tasks = 1; tasks <= 2; tasks++) {
            requests[tasks - 1] = requestsOfASegment(tasks * 5);
        }
        int ofATask = (requests[1] - requests[0]) / 5;
        int ofTheDriver = requests[0] - 5 * ofATask;
        System.out.println("a segment makes " + ofTheDriver + " requests, and " + ofATask + " for each task");
        assertThat(ofATask).isBetween(1, 11);
        assertThat(ofTheDriver).isBetween(1, 13);
    }

    /** Counts from one checkpoint to the next. The median leaves out the first segments, which make the folders. */
    private int requestsOfASegment(int tasks) {
        List<String> requests = requestsOf(
                MEETING,
                "--chains",
                tasks,
                "--master",
                "threads[" + tasks + "]",
                "--warmup",
                0,
                "--draws",
                SEGMENTS,
                "--moments-only",
                "--checkpoint-seconds",
                1e-9,
                "--out",
                "gated-s3://runs/" + UniqueName.next());
        int[] commits = IntStream.range(0, requests.size())
                .filter(i -> requests.get(i).matches("PUT .*\\.checkpoint"))
                .toArray();
        assertThat(commits).as("each chain makes one transition in a segment").hasSize(SEGMENTS);

        return IntStream.range(1, SEGMENTS)
                .map(i -> commits[i] - commits[i - 1])
                .sorted()
                .toArray()[SEGMENTS / 2];
    }

    @Test
    void aDriverThatWasOvertakenChangesNothingWhenItWakes() throws Exception {
        Path model = Files.writeString(folder.resolve("coin.stan"), SampleCommandTest.COIN);
        Takeover takeover = new Takeover(model, gate, "gated-s3://runs/paused/", uri("paused/"), settings);
        Takeover.First[] kinds = Takeover.First.values();
        int[] moments = Stream.of(kinds).mapToInt(takeover::moments).toArray();
        SplittableRandom random = new SplittableRandom(1);
        Set<String> tried = new HashSet<>();
        while (tried.size() < MOMENTS) {
            int kind = tried.size() % kinds.length;
            int moment = random.nextInt(moments[kind]);
            if (tried.add(kind + " " + moment)) {
                takeover.assertHarmless(kinds[kind], moment, random.nextBoolean());
            }
        }
    }
}
