package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.folder.RunFolder;
import io.zhat.store.Location;
import io.zhat.store.UniqueName;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What must hold on every store. A subclass starts one, on 127.0.0.1. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RemoteStoreChecks {
    static final Path SERVERS = Zhat.ROOT.resolve("spark-driver/target/servers");
    static final List<Object> SAMPLE = List.of("sample", Zhat.eightSchools(), "--seed", 1);
    static final List<Object> EVIDENCE = List.of("evidence", Zhat.eightSchools(), "--seed", 1);
    static final List<Object> MEETING =
            List.of("sample", TestModels.named(TestModels.Meeting.class), "--seed", 1, "--no-report");

    @TempDir
    Path folder;

    /** Returns the URI of a place on the store. */
    abstract String uri(String name);

    /** Returns the words with which the store is reached. */
    abstract List<String> settings();

    Location place(String name) {
        return Zhat.locations(settings()).resolve(uri(name));
    }

    JsonNode local(Object... words) {
        return Zhat.result(List.of(words), "--master", "threads[1]", "--out", folder.resolve(UniqueName.next()));
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    @Test
    void sampleAndEvidenceGiveTheLocalBits() {
        for (List<Object> words : List.of(SAMPLE, EVIDENCE)) {
            String name = words.get(0).toString();
            JsonNode remote = Zhat.result(words, "--master", "local[2]", "--out", uri(name), settings());
            Runs.assertSame(remote, local(words));
            assertThat(place(name).child("report.html").length()).isPositive();
        }
        assertThat(Zhat.result("summary", uri("sample"), settings()).path("variables"))
                .isEqualTo(RunFolder.open(place("sample")).result().path("variables"));
        Zhat.result(EVIDENCE, "--master", "threads", "--no-report", "--out", uri("again"), settings());
        assertThat(Zhat.result("compare", uri("evidence"), uri("again"), settings())
                        .at("/models/0/probability")
                        .asDouble())
                .isCloseTo(0.5, within(1e-12));
    }

    @Test
    void rowsThatAreShardedFromTheStoreGiveTheLocalBits() throws IOException {
        List<Object> model = LongTables.write(folder);
        for (Location part : Location.local((Path) model.get(2)).list()) {
            place("rows").child(part.name()).write(part::copyTo);
        }
        List<Object> flags = List.of("--seed", 1, "--no-report");
        JsonNode remote = Zhat.result(
                List.of("evidence", model.get(0), "--data", uri("rows"), flags),
                List.of("--master", "local[2]", "--out", uri("sharded"), settings()));
        assertThat(remote.at("/rows/count").asInt()).isEqualTo(LongTables.ROWS);
        Runs.assertSame(remote, local("evidence", model, flags));
    }

    /** The killed driver is the script's, with the connector on ZHAT_CLASSPATH. */
    @Test
    void aKilledRunResumesToTheLocalBits() throws Exception {
        List<Object> words = List.of(MEETING, "--chains", 2, "--method", "mh", "--warmup", 10, "--draws", 20_000);
        Map<String, String> environment = Map.of(
                "ZHAT_CLASSPATH",
                System.getProperty("java.class.path"),
                "ZHAT_JAVA_OPTS",
                "-XX:TieredStopAtLevel=1 -Dzhat.test.meeting=" + folder.resolve("2"));
        List<Object> command = List.of(
                Zhat.ROOT.resolve("scripts/zhat"),
                words,
                List.of("--master", "threads[2]", "--checkpoint-seconds", 0.5, "--out", uri("killed"), settings()));
        try (Script driver = new Script(folder, environment, command)) {
            driver.await(() -> {
                LockSupport.parkNanos(200_000_000);
                return place("killed/draws").list().size() > 4;
            });
            driver.process().destroyForcibly().waitFor();
        }
        assertThat(Zhat.run("summary", uri("killed"), settings()).err()).contains("has not finished");
        JsonNode resumed =
                Zhat.result("resume", uri("killed"), settings(), "--conf", "spark.hadoop.zhat.lease.seconds=1");
        Runs.assertSame(resumed, local(words));
        for (Location file : place("killed/draws").list()) {
            Location.local(folder.resolve("copy/draws")).child(file.name()).write(file::copyTo);
        }
        Runs.assertEachDrawOnce(folder.resolve("copy"), 2, 20_000);
    }
}
