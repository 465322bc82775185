package io.zhat.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressBarTest {
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final AtomicLong seconds = new AtomicLong();

    private String drawn(ProgressBar bar, long at, double done) {
        seconds.set(at);
        bar.progress("Sampling", done, "2000 of 4000 draws, 12 divergent");
        err.reset();
        bar.draw();
        return err.toString(StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theTimeLeftGoesByTheSpeedSinceTheWarmUp(boolean interactive) {
        PrintStream stream = new PrintStream(err, true, StandardCharsets.UTF_8);
        try (ProgressBar bar = new ProgressBar(
                new Terminal(stream, stream, interactive, false, false), () -> seconds.get() * 1_000_000_000)) {
            assertThat(drawn(bar, 0, 0)).doesNotContain("left");
            assertThat(drawn(bar, 600, 0.25)).doesNotContain("left");
            assertThat(drawn(bar, 720, 0.5)).contains("50%", "4 min left", "12 divergent");
        }
    }
}
