package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs that could never finish are refused as bad input. */
class LimitsTest {
    @TempDir
    Path folder;

    private List<Object> sample(String program) throws IOException {
        return List.of("sample", Files.writeString(folder.resolve("m.stan"), program), "--out", folder.resolve("run"));
    }

    @Test
    void drawsThatTheDiskCannotHoldAreRefusedBeforeTheFolderIsMade() throws IOException {
        List<Object> words = sample("parameters { vector[1000] x; } model { x ~ std_normal(); }");
        // A row has 1,000 values and four of the sampler's at 8 bytes, and five counts at 4.
        assertThat(Zhat.refusal(words, "--chains", 1000, "--draws", "1e9", "--master", "threads[1]"))
                .contains("the 1,000,000,000,000 draws will take 8,052,000.0 GB, but the disk of", "--keep");
        assertThat(folder.resolve("run")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"threads[1]", "local[1]"})
    void anEndlessLoopWithinATaskIsNamed(String master) throws IOException {
        List<Object> words = sample("""
                parameters { real m; }
                model { m ~ std_normal(); }
                generated quantities { real s = abs(m); while (s > 0) s *= 1.0; }""");
        assertThat(Zhat.refusal(words, "--chains", 1, "--master", master))
                .contains("m.stan:3:48: this loop never ends");
    }
}
