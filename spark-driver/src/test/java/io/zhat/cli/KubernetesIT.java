package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command of conf/kubernetes.conf, against a mock that accepts whatever it is sent. No pod runs. */
class KubernetesIT {
    @Test
    void theCommandAsksForADriverPodThatRunsZhat(@TempDir Path folder) throws Exception {
        List<JsonNode> asked = new CopyOnWriteArrayList<>();
        HttpServer mock = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        mock.createContext("/", exchange -> {
            try (exchange) {
                byte[] body = exchange.getRequestBody().readAllBytes();
                asked.add(new ObjectMapper().readTree(body));
                exchange.getResponseHeaders().add("Content-Type", "application/json");
                exchange.sendResponseHeaders(body.length == 0 ? 404 : 200, body.length == 0 ? -1 : body.length);
                exchange.getResponseBody().write(body);
            }
        });
        mock.start();
        // The file's first two lines are the command.
        List<String> words = Files.readAllLines(Zhat.ROOT.resolve("conf/kubernetes.conf")).stream()
                .limit(2)
                .flatMap(line -> Stream.of(line.split(" +", -1)))
                .filter(word -> !word.matches("#|spark-submit|\\\\|\\.\\.\\."))
                .map(word -> word.replace(
                                "https://HOST:443",
                                "http://127.0.0.1:" + mock.getAddress().getPort())
                        .replace("conf/", Zhat.ROOT + "/conf/"))
                .toList();
        List<Object> command = List.of(
                Script.java(System.getProperty("java.class.path")),
                "-Dkubernetes.auth.tryKubeConfig=false",
                "-Dkubernetes.auth.tryServiceAccount=false",
                "-Dkubernetes.tryNamespacePath=false",
                "org.apache.spark.deploy.SparkSubmit",
                List.of("--conf", "spark.kubernetes.submission.waitAppCompletion=false"),
                words);
        try (Script submission = new Script(folder, Map.of("SPARK_LOCAL_IP", "127.0.0.1"), command)) {
            Zhat done = submission.finish();
            assertThat(done.status()).as(done.err()).isZero();
        } finally {
            mock.stop(0);
        }
        JsonNode pod = asked.stream()
                .filter(resource -> resource.path("kind").asText().equals("Pod"))
                .findFirst()
                .orElseThrow()
                .path("spec");
        assertThat(pod.at("/containers/0/args"))
                .extracting(JsonNode::asText)
                .containsSubsequence("--class", Main.class.getName(), "local:///opt/zhat/zhat.jar", "sample");
        assertThat(pod.at("/containers/0/env").findValues("secretKeyRef")).hasSize(2);
        assertThat(Zhat.ROOT.resolve("conf/kubernetes-account.yaml"))
                .content()
                .contains("ServiceAccount\nmetadata:\n  name: "
                        + pod.path("serviceAccountName").asText() + "\n");
    }
}
