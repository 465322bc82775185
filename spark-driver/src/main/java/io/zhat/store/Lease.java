package io.zhat.store;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A lock for stores that have none. A newcomer adds its claim to a folder and then lists that, so of two newcomers at
 * least one sees the other. Each keeps rewriting a heartbeat beside its claim, and a claim whose heartbeat stays the same
 * for a whole term is deleted. A claim is written only once, so the lease is held for exactly as long as it exists. No
 * two clocks are compared. The {@link Fence} deals with a holder that was not dead, but paused.
 */
final class Lease implements FolderLock {
    private static final int BEATS_PER_TERM = 5;
    private static final String HEARTBEAT = ".heartbeat";

    private final HadoopLocation folder;
    private final Location claims;
    private final String claim = UniqueName.next();
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "zhat-lease");
        thread.setDaemon(true);
        return thread;
    });
    private final Duration period;
    private final ScheduledFuture<?> heartbeat;
    private Fence fence;
    private long beats;

    private Lease(HadoopLocation folder, Duration term) {
        this.folder = folder;
        claims = folder.child(NAME);
        fence = new Fence(folder, claim, Set.of());
        period = term.dividedBy(BEATS_PER_TERM);
        claims.child(claim).write(out -> {});
        heartbeat = clock.scheduleWithFixedDelay(this::beat, period.toNanos(), period.toNanos(), TimeUnit.NANOSECONDS);
    }

    static Optional<FolderLock> tryTake(HadoopLocation folder, Duration term) {
        Lease lease = new Lease(folder, term);
        boolean taken = false;
        try {
            taken = lease.takeOver();
            return taken ? Optional.of(lease) : Optional.empty();
        } finally {
            if (!taken) {
                lease.close();
            }
        }
    }

    private boolean takeOver() {
        List<String> found = claims.names();
        if (found.equals(List.of(claim))) {
            return true;
        }
        List<String> others = found.stream()
                .filter(name -> !name.contains(".") && !name.equals(claim))
                .toList();
        if (found.contains(claim) && !others.isEmpty() && anyBeats(others)) {
            return false;
        }
        fence.check();
        others.forEach(other -> claims.child(other).delete());
        clearUp();
        return true;
    }

    /** Deletes what earlier holders were about to move into the folder, and prepares for what they may yet delete. */
    private void clearUp() {
        List<String> found = claims.names();
        Set<String> threatened = found.stream()
                .filter(name -> name.endsWith(Fence.INTENT))
                .flatMap(this::namesIn)
                .collect(Collectors.toUnmodifiableSet());
        fence.check();
        for (String name : found) {
            boolean needed = name.endsWith(Fence.SPARE)
                    ? threatened.contains(name.substring(0, name.length() - Fence.SPARE.length()))
                    : name.endsWith(Fence.INTENT) || found.contains(name.replaceFirst("\\..*", ""));
            if (!needed) {
                claims.child(name).delete();
            }
        }
        for (String name : threatened) {
            if (folder.child(name).exists()) {
                Fence.spare(folder, name).write(folder.child(name)::copyTo);
            }
        }
        fence = new Fence(folder, claim, threatened);
    }

    private Stream<String> namesIn(String intent) {
        return content(intent).lines().filter(name -> name.matches("\\w[\\w.-]*"));
    }

    private boolean anyBeats(List<String> others) {
        // Release 0.1.0 rewrites the claim itself.
        List<String> files = others.stream()
                .flatMap(other -> Stream.of(other, other + HEARTBEAT))
                .toList();
        List<String> before = files.stream().map(this::content).toList();
        for (int look = 0; look < BEATS_PER_TERM; look++) {
            try {
                Thread.sleep(period.toMillis());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return true;
            }
            for (int i = 0; i < files.size(); i++) {
                String now = content(files.get(i));
                if (!now.isEmpty() && !now.equals(before.get(i))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns nothing for a file that was given up or is being rewritten. */
    private String content(String name) {
        try {
            return new String(claims.child(name).readBytes(), StandardCharsets.UTF_8);
        } catch (StoreFailure e) {
            return "";
        }
    }

    private synchronized void beat() {
        try {
            if (!clock.isShutdown()) {
                byte[] count = Long.toString(beats++).getBytes(StandardCharsets.UTF_8);
                claims.child(claim + HEARTBEAT).write(out -> out.write(count));
            }
        } catch (StoreFailure e) {
            // One missed beat does not lose the lease, and the run's own writes report a store that stays broken.
        }
    }

    @Override
    public Location folder() {
        return folder.behind(fence);
    }

    @Override
    public synchronized void close() {
        heartbeat.cancel(false);
        clock.shutdown();
        if (beats > 0) {
            claims.child(claim + HEARTBEAT).delete();
        }
        claims.child(claim).delete();
    }
}
