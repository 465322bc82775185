package io.zhat.stan.source;

import java.util.Locale;

/** Refuses what cannot fit in Java's heap, before it has filled it. */
public final class Heap {
    private static final double BYTES = (double) Runtime.getRuntime().maxMemory();

    private Heap() {}

    public static boolean canHold(double bytes) {
        return bytes <= BYTES;
    }

    /** Returns the fault of something that needs more than {@link #canHold} allows. */
    public static SourceException tooSmall(Span place, String subject, double bytes) {
        return new SourceException(place, subject + " needs at least " + gigabytes(bytes) + " of memory. " + advice());
    }

    /** Returns the fault to report in place of an {@link OutOfMemoryError}. */
    public static SourceException ranOut(Span place, String activity) {
        return new SourceException(place, "the memory ran out while " + activity + ". " + advice());
    }

    private static String advice() {
        return "Java has " + gigabytes(BYTES) + ", which -Xmx sets, as in ZHAT_JAVA_OPTS=-Xmx16g.";
    }

    private static String gigabytes(double bytes) {
        return String.format(Locale.ROOT, "%,.1f GB", bytes / (1 << 30));
    }
}
