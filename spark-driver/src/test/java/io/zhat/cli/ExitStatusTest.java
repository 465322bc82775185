package io.zhat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class ExitStatusTest {
    @Test
    void anInterruptionIsNoFaultToReport() {
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(said, true, StandardCharsets.UTF_8);
        assertThat(ExitStatus.report(new CancellationException(), new Terminal(stream, stream, false, false, false)))
                .isEqualTo(130);
        assertThat(said.size()).isZero();
    }
}
