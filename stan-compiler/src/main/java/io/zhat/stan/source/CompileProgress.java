package io.zhat.stan.source;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where in the program a phase of the compiler is, for the messages about one that is slow or runs out of memory. One
 * thread writes it. Another may read a state that is a little old, which does no harm.
 */
public final class CompileProgress {
    private static final ThreadLocal<CompileProgress> CURRENT = new ThreadLocal<>();

    private @Nullable Span place;
    private String iteration = "";

    // The place that has made most of the graph, by the majority vote of Boyer and Moore (1991).
    private @Nullable Span largest;
    private long lead;

    /** Returns the progress of the phase that this thread runs, if it runs one. */
    public static @Nullable CompileProgress current() {
        return CURRENT.get();
    }

    void bindToThisThread() {
        CURRENT.set(this);
    }

    /** Moves on to a place, after the one before has added {@code nodes} to the graph. */
    public void enter(Span next, int nodes) {
        vote(nodes);
        place = next;
    }

    @SuppressWarnings("ReferenceEquality") // quick, and each place has one span
    private void vote(int nodes) {
        lead += place == largest ? nodes : -nodes;
        if (lead < 0) {
            largest = place;
            lead = -lead;
        }
    }

    /** Notes how far a long loop has come. */
    public void iterate(long done, long total) {
        iteration = done < total ? String.format(Locale.ROOT, ", in iteration %,d of %,d", done + 1, total) : "";
    }

    /** Notes that the program is traced. What follows works on the whole graph, so most of it is for the largest part. */
    public void finishTrace(int nodes) {
        vote(nodes);
        place = largest == null ? place : largest;
    }

    Optional<String> notice(long seconds) {
        return Optional.ofNullable(place)
                .map(span -> span.describe("still compiling this after " + seconds + " s" + iteration));
    }

    /** Returns the fault to report in place of an {@link OutOfMemoryError}, if the phase had reached a statement. */
    Optional<SourceException> outOfMemory() {
        return Optional.ofNullable(place).map(span -> Heap.ranOut(span, "compiling this" + iteration));
    }
}
