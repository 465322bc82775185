package io.zhat.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.input.Inputs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LocationsTest {
    private static final String CONNECTOR = "spark.hadoop.fs.objects.impl";
    private static final Map<String, String> KEYS =
            Map.of("AWS_ACCESS_KEY_ID", "made-up", "AWS_SESSION_TOKEN", "its token");

    /** Returns what a task takes along to reach the store. */
    private static String sent(Map<String, String> spark, Map<String, String> environment) throws IOException {
        Map<String, String> all = new HashMap<>(spark);
        all.put(CONNECTOR, ObjectStore.class.getName());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(Locations.of(all, environment).resolve("objects:///run"));
        }
        return bytes.toString(StandardCharsets.ISO_8859_1);
    }

    @Test
    void tasksGetTheKeysThatSparkForwardsAndNoneOfHadoopsDefaults() throws IOException {
        assertThat(sent(Map.of(), KEYS))
                .contains("fs.s3a.access.key", "made-up", "its token")
                .doesNotContain("io.file.buffer.size");
        assertThat(sent(Map.of("spark.hadoop.fs.s3a.access.key", "given"), KEYS))
                .contains("given")
                .doesNotContain("made-up", "its token");
    }

    @Test
    void aSubmittedFileIsFoundByItsNameWhateverTheDefaultStore() {
        Locations locations = Locations.of(
                Map.of(
                        CONNECTOR,
                        ObjectStore.class.getName(),
                        "spark.hadoop.fs.defaultFS",
                        "objects:///",
                        "spark.files",
                        "file:///a%20b/model.stan,file:///c/1+1.json#data.json"),
                Map.of());
        assertThat(locations.resolve("model.stan")).hasToString("/a b/model.stan");
        assertThat(locations.resolve("data.json")).hasToString("/c/1+1.json");
        assertThatThrownBy(() -> Inputs.of(locations).read("other.stan"))
                .hasMessageMatching("cannot read other.stan: no such file at objects:/.*/other.stan.*--files.");
    }
}
