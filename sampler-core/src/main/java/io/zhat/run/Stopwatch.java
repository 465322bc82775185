package io.zhat.run;

/** Wall time since a moment. */
public record Stopwatch(long startNanos) {
    public static Stopwatch start() {
        return new Stopwatch(System.nanoTime());
    }

    /** Returns a watch that already shows {@code seconds}. */
    public static Stopwatch from(double seconds) {
        return new Stopwatch(System.nanoTime() - (long) (seconds * 1e9));
    }

    public double seconds() {
        return (System.nanoTime() - startNanos) / 1e9;
    }
}
