package io.zhat.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
    /** A refusal comes at the holder's first beat, and is missed only if its thread stalls for most of this. */
    private static final Duration TERM = Duration.ofSeconds(5);

    @TempDir
    Path folder;

    @Test
    void aLivingHolderKeepsOthersOutUntilItCloses() throws IOException {
        Location lock = Location.local(folder);
        try (Closeable first = Lease.tryTake(lock, TERM).orElseThrow()) {
            assertThat(Lease.tryTake(lock, TERM)).isEmpty();
            assertThat(lock.list()).hasSize(1);
        }
        Lease.tryTake(lock, TERM).orElseThrow().close();
        assertThat(lock.list()).isEmpty();
    }

    @Test
    void aDeadHoldersClaimIsTakenOver() throws IOException {
        Path claim = Files.writeString(folder.resolve("dead"), "7");
        Lease.tryTake(Location.local(folder), Duration.ofMillis(100))
                .orElseThrow()
                .close();
        assertThat(claim).doesNotExist();
    }
}
