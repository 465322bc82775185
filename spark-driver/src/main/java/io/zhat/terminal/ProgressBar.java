package io.zhat.terminal;

import io.zhat.run.Monitor;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** A bar that is redrawn in a terminal, and elsewhere a plain line now and then. A quick run shows neither. */
public final class ProgressBar implements Monitor, AutoCloseable {
    private static final int BAR_WIDTH = 12;
    private static final long REDRAW_MILLIS = 200;
    private static final long LINE_MILLIS = 5000;
    private static final int LINE_WIDTH = 79;
    private static final String CLEAR_LINE = "\r\033[K";

    private final Terminal terminal;

    private final LongSupplier nanoTime;
    private final long startNanos;
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "zhat-progress");
        thread.setDaemon(true);
        return thread;
    });
    private String title = "";
    private double fraction;
    private double perNano;
    private long updateNanos;
    private double firstFraction;
    private long firstNanos;
    private String detail = "";
    private String lastLine = "";
    private boolean closed;

    @SuppressWarnings("FutureReturnValueIgnored") // Drawing cannot fail: a PrintStream keeps its errors to itself.
    public ProgressBar(Terminal terminal) {
        this(terminal, System::nanoTime);

        long period = terminal.interactive() ? REDRAW_MILLIS : LINE_MILLIS;
        clock.scheduleAtFixedRate(this::draw, period, period, TimeUnit.MILLISECONDS);
    }

    /** Makes one that is drawn only when asked. */
    ProgressBar(Terminal terminal, LongSupplier nanoTime) {
        this.terminal = terminal;
        this.nanoTime = nanoTime;
        startNanos = nanoTime.getAsLong();
        updateNanos = startNanos;
    }

    @Override
    public synchronized void progress(String phase, double done, String words) {
        long now = nanoTime.getAsLong();
        // The first update says where a resumed run stands, not how fast it goes.
        perNano = !phase.equals(title) ? 0 : Math.max(0, done - fraction) / Math.max(1, now - updateNanos);
        // Until something is done, the time goes into a warm-up or a pilot, and says nothing of the rate.
        if (!phase.equals(title) || firstFraction == 0 || done < fraction) {
            firstFraction = done;
            firstNanos = now;
        }
        title = phase;
        fraction = done;
        detail = words;
        updateNanos = now;
    }

    /** Returns the time that the phase still needs at its mean speed, once that is known. */
    private Optional<String> timeLeft(long now) {
        double nanos = (updateNanos - firstNanos) * (1 - fraction) / (fraction - firstFraction) - (now - updateNanos);
        return fraction > firstFraction && nanos > 0 ? Optional.of(duration(nanos) + " left") : Optional.empty();
    }

    private static String duration(double nanos) {
        double seconds = Math.ceil(nanos / 1e9);
        return seconds < 100
                ? (long) seconds + " s"
                : seconds < 6000
                        ? Math.round(seconds / 60) + " min"
                        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
    }

    synchronized void draw() {
        if (closed || title.isEmpty()) {
            return;
        }
        if (terminal.interactive()) {
            // Tasks report only when they end, so the bar moves on at the last known speed.
            long now = nanoTime.getAsLong();
            double shown = Math.min(0.99, fraction + perNano * (now - updateNanos));
            int filled = (int) (shown * BAR_WIDTH);
            String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
            lastLine = String.format(
                    Locale.ROOT,
                    "%s [%s] %3.0f%% %s, %s",
                    title,
                    bar,
                    100 * shown,
                    timeLeft(now).orElse(duration((double) (now - startNanos))),
                    detail);
            terminal.err().print(CLEAR_LINE + lastLine.substring(0, Math.min(LINE_WIDTH, lastLine.length())));
            terminal.err().flush();
        } else {
            String line = String.format(
                    Locale.ROOT,
                    "%s: %.0f%%, %s%s",
                    title,
                    100 * fraction,
                    detail,
                    timeLeft(updateNanos).map(left -> ", " + left).orElse(""));
            if (!line.equals(lastLine)) {
                terminal.note(line);
            }
            lastLine = line;
        }
    }

    @Override
    public synchronized void warn(String message) {
        clear();
        terminal.warn(message);
    }

    private void clear() {
        if (!closed && terminal.interactive() && !lastLine.isEmpty()) {
            terminal.err().print(CLEAR_LINE);
            terminal.err().flush();
        }
    }

    @Override
    public synchronized void close() {
        clear();
        closed = true;
        clock.shutdownNow();
    }
}
