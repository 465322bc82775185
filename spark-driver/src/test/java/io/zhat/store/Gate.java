package io.zhat.store;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Notes one driver's requests to a store, and can hold them all from some moment on, as a stopped process would. */
public final class Gate {
    private static final String CLAIM = "PUT .*/\\.zhat-lock/\\w+";

    private final List<String> requests = new ArrayList<>();
    private final List<Thread> threads = new ArrayList<>();
    private int moment = Integer.MAX_VALUE;
    private int sinceClaim = -1;
    private CompletableFuture<String> held = new CompletableFuture<>();

    /** Takes a request such as {@code PUT /run/run.json} before it is served. Heartbeats follow a clock, and do not count. */
    public synchronized void pass(String request) {
        if (!request.endsWith(".heartbeat") || !request.startsWith("PUT")) {
            requests.add(request);
            threads.add(Thread.currentThread());
            if ((sinceClaim >= 0 || request.matches(CLAIM)) && sinceClaim++ == moment) {
                held.complete(request);
            }
        }
        try {
            while (sinceClaim > moment) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Starts afresh, to hold the request with this number after the driver's claim. Gives that request once it comes. */
    public synchronized CompletableFuture<String> holdAt(int number) {
        requests.clear();
        threads.clear();
        sinceClaim = -1;
        moment = number;
        held = new CompletableFuture<>();
        return held;
    }

    /** Starts afresh, and holds nothing. */
    public void reset() {
        holdAt(Integer.MAX_VALUE).cancel(false);
    }

    public synchronized void release() {
        moment = Integer.MAX_VALUE;
        notifyAll();
    }

    public synchronized List<String> requests() {
        return List.copyOf(requests);
    }

    public synchronized long requestsOf(Thread thread) {
        return threads.stream().filter(thread::equals).count();
    }

    /** Returns the number of requests that followed the claim. */
    public synchronized int moments() {
        return sinceClaim;
    }
}
