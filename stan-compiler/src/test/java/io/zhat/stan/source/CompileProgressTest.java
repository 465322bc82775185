package io.zhat.stan.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.zhat.stan.Programs;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the compiler says of programs that are too slow or too large. */
class CompileProgressTest {
    private static final Source SOURCE = new Source("m.stan", "small;\nlarge;\nlast;");
    private static final Span SMALL = new Span(SOURCE, 0, 6);
    private static final Span LARGE = new Span(SOURCE, 7, 13);
    private static final Span LAST = new Span(SOURCE, 14, 19);

    @Test
    void aNoticeNamesTheStatementAndHowFarItsLoopIs() {
        CompileProgress progress = new CompileProgress();
        assertThat(progress.notice(3)).isEmpty();
        progress.enter(LARGE, 0);
        progress.iterate(1999, 1_000_000);
        assertThat(progress.notice(3))
                .get()
                .asString()
                .startsWith("m.stan:2:1: still compiling this after 3 s, in iteration 2,000 of 1,000,000\n");
    }

    @Test
    void memoryThatRunsOutAfterTracingIsPutDownToTheLargestStatement() {
        assertThatThrownBy(DeepStack.once(() -> {
                    CompileProgress progress = Objects.requireNonNull(CompileProgress.current());
                    progress.enter(SMALL, 0);
                    progress.enter(LARGE, 10);
                    progress.enter(LAST, 1000);
                    progress.finishTrace(10);
                    throw new OutOfMemoryError();
                })::get)
                .isInstanceOf(SourceException.class)
                .hasMessageStartingWith("m.stan:2:1: the memory ran out while compiling this. Java has");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            parameters { vector[500000000] x; } => 1:14: x has 500,000,000 numbers, and needs at least 22.4 GB
            generated quantities { complex_vector[250000000] g; } => 1:24: g has 500,000,000 numbers, and needs at least 22.4 GB
            parameters { vector[3] v; } model { for (i in 1:2000000000) target += sin(v / i); } => 1:49: compiling the 2,000,000,000 iterations of this loop needs at least
            """)
    void whatCannotFitIsRefusedBeforeItFillsTheHeap(String program, String message) {
        assumeThat(Runtime.getRuntime().maxMemory()).isLessThan(22L << 30);
        assertThatThrownBy(() -> Programs.model(program))
                .isInstanceOf(SourceException.class)
                .hasMessageStartingWith("model.stan:" + message);
    }
}
