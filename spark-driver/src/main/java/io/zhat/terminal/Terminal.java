package io.zhat.terminal;

import io.zhat.store.Json;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * Where a command speaks: results on {@code out}, and progress, warnings and errors on {@code err}.
 *
 * @param interactive whether {@code err} is a terminal that can redraw a line
 * @param colour whether both streams may carry ANSI colours
 * @param structured whether messages are JSON, for a program that runs zhat
 */
public record Terminal(PrintStream out, PrintStream err, boolean interactive, boolean colour, boolean structured) {
    /** It begins each text of a JSON sequence (RFC 7464), and so tells a message from what a model prints. */
    private static final char RECORD_SEPARATOR = 0x1e;

    /** Returns the streams of this process. Java cannot ask about each stream, so scripts/zhat says which are terminals. */
    public static Terminal system() {
        boolean structured = "json".equals(System.getenv("ZHAT_MESSAGES"));
        String terminals =
                structured || "dumb".equals(System.getenv("TERM")) ? "" : System.getProperty("zhat.terminals", "");
        boolean wanted = System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
        return new Terminal(
                new PrintStream(System.out, true, StandardCharsets.UTF_8),
                new PrintStream(System.err, true, StandardCharsets.UTF_8),
                terminals.contains("2"),
                wanted && terminals.equals("12"),
                structured);
    }

    public void note(String message) {
        say("note", "", message);
    }

    public void warn(String message) {
        say("warning", paint("33", "Warning: "), message);
    }

    public void error(String message) {
        say("error", paint("1;31", "Error: "), message);
    }

    private void say(String kind, String heading, String message) {
        if (structured) {
            // In one write, so that no other thread's output comes between.
            String json =
                    Json.object().put("kind", kind).put("message", message).toString();
            err.writeBytes((RECORD_SEPARATOR + json + "\n").getBytes(StandardCharsets.UTF_8));
        } else {
            err.println(heading + message);
        }
    }

    /** Returns the text in an ANSI style such as {@code 1} for bold, if colours are on. */
    public String paint(String style, String text) {
        return colour ? "\033[" + style + "m" + text + "\033[0m" : text;
    }
}
