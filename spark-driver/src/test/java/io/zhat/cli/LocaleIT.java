package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocaleIT {
    @TempDir
    Path folder;

    /** The shell makes and removes the file, since this JVM's own locale may have no accents either. */
    @Test
    void aPathWithAnAccentIsReadUnderTheCLocale() throws Exception {
        String script = """
                name=$'caf\\303\\251.stan'
                trap 'rm "$name"' EXIT
                echo 'data { real y; }' >"$name"
                LC_ALL=C ZHAT_JAR=${ZHAT_JAR:-$0/spark-driver/target/zhat.jar} "$0/scripts/zhat" check "$name"
                """;
        assertThat(External.run(folder, "bash", "-c", script, Zhat.ROOT)).contains("caf\u00e9.stan is a valid program");
    }
}
