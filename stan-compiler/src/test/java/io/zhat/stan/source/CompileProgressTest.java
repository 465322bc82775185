package io.zhat.stan.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
                    progress.enter(SMALL, 10);
                    progress.finishTrace();
                    throw new OutOfMemoryError();
                })::get)
                .isInstanceOf(SourceException.class)
                .hasMessageStartingWith("m.stan:2:1: the memory ran out while compiling this. Java has");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            transformed data { array[1000000] tuple(vector[1000000], real) x; } => 1:20: x has 1,000,001,000,000 numbers, and needs at least 7,450.6 GB
            generated quantities { array[1000000] tuple(vector[1000000], real) g; } => 1:24: g has 1,000,001,000,000 numbers, and needs at least 44,703.5 GB
            parameters { vector[3] v; } model { for (i in 1:2000000000) target += sin(v / i); } => 1:49: compiling the 2,000,000,000 iterations of this loop needs at least
            """)
    void whatCannotFitIsRefusedBeforeItFillsTheHeap(String program, String message) {
        assertThatThrownBy(() -> Programs.model(program))
                .isInstanceOf(SourceException.class)
                .hasMessageStartingWith("model.stan:" + message);
    }
}
