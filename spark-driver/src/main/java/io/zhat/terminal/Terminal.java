package io.zhat.terminal;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * Where a command speaks: results on {@code out}, and progress, warnings and errors on {@code err}.
 *
 * @param interactive whether {@code err} is a terminal that can redraw a line
 * @param colour whether both streams may carry ANSI colours
 */
public record Terminal(PrintStream out, PrintStream err, boolean interactive, boolean colour) {
    /** Returns the streams of this process. Java cannot ask about each stream, so scripts/zhat says which are terminals. */
    public static Terminal system() {
        String terminals = "dumb".equals(System.getenv("TERM")) ? "" : System.getProperty("zhat.terminals", "");
        boolean wanted = System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
        return new Terminal(
                new PrintStream(System.out, true, StandardCharsets.UTF_8),
                new PrintStream(System.err, true, StandardCharsets.UTF_8),
                terminals.contains("2"),
                wanted && terminals.equals("12"));
    }

    public void note(String message) {
        err.println(message);
    }

    public void warn(String message) {
        err.println(paint("33", "Warning: ") + message);
    }

    public void error(String message) {
        err.println(paint("1;31", "Error: ") + message);
    }

    /** Returns the text in an ANSI style such as {@code 1} for bold, if colours are on. */
    public String paint(String style, String text) {
        return colour ? "\033[" + style + "m" + text + "\033[0m" : text;
    }
}
