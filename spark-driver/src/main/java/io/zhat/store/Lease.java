package io.zhat.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/**
 * A lock for stores that have none. The holder keeps rewriting its own file in a folder. A newcomer first adds its
 * file and then lists the folder, so of two newcomers at least one sees the other. A file that stays the same for a
 * whole term is a dead holder's. No two clocks are compared, and nothing needs to be atomic.
 */
final class Lease implements Closeable {
    private static final int BEATS_PER_TERM = 5;

    private final Location claim;
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "zhat-lease");
        thread.setDaemon(true);
        return thread;
    });
    private final ScheduledFuture<?> heartbeat;
    private long beats;

    private Lease(Location claim, Duration term) {
        this.claim = claim;
        write();
        long period = term.toMillis() / BEATS_PER_TERM;
        heartbeat = clock.scheduleWithFixedDelay(this::beat, period, period, TimeUnit.MILLISECONDS);
    }

    static Optional<Closeable> tryTake(Location folder, Duration term) {
        Lease lease = new Lease(folder.child(UUID.randomUUID().toString()), term);
        List<Location> others = folder.list().stream()
                .filter(claim -> !claim.name().equals(lease.claim.name()))
                .toList();
        if (!others.isEmpty() && anyBeats(others, term)) {
            lease.close();
            return Optional.empty();
        }
        others.forEach(Location::delete);
        return Optional.of(lease);
    }

    private static boolean anyBeats(List<Location> claims, Duration term) {
        List<String> before = claims.stream().map(Lease::content).toList();
        for (int look = 0; look < BEATS_PER_TERM; look++) {
            try {
                Thread.sleep(term.toMillis() / BEATS_PER_TERM);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return true;
            }
            for (int i = 0; i < claims.size(); i++) {
                String now = content(claims.get(i));
                if (!now.isEmpty() && !now.equals(before.get(i))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns nothing for a claim that was given up or is being rewritten. */
    private static String content(Location claim) {
        try {
            return new String(claim.readBytes(), StandardCharsets.UTF_8);
        } catch (StoreFailure e) {
            return "";
        }
    }

    private synchronized void write() {
        try (OutputStream out = claim.create()) {
            out.write(Long.toString(beats++).getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw StoreFailure.writing(claim, e);
        }
    }

    private synchronized void beat() {
        try {
            if (!clock.isShutdown()) {
                write();
            }
        } catch (StoreFailure e) {
            // One missed beat does not lose the lease, and the run's own writes report a store that stays broken.
        }
    }

    @Override
    public synchronized void close() {
        heartbeat.cancel(false);
        clock.shutdown();
        claim.delete();
    }
}
