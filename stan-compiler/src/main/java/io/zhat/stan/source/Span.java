package io.zhat.stan.source;

/** The characters of a source from {@code start} up to {@code end}. */
public record Span(Source source, int start, int end) {
    private static final int EXCERPT_WIDTH = 120;

    public String text() {
        return source.text().substring(start, end);
    }

    public int line() {
        return 1
                + (int) source.text()
                        .chars()
                        .limit(start)
                        .filter(c -> c == '\n')
                        .count();
    }

    public int column() {
        return start - lineStart() + 1;
    }

    /** Returns {@code file:line:column: message}, then the line with carets under the span. */
    public String describe(String message) {
        String text = source.text();
        int newline = text.indexOf('\n', start);
        int from = Math.max(lineStart(), start - EXCERPT_WIDTH / 2 * (column() > EXCERPT_WIDTH ? 1 : 2));
        int to = Math.min(newline < 0 ? text.length() : newline, start + EXCERPT_WIDTH);
        String excerpt = text.substring(from, to).replaceAll("\\p{Cc}", " ").stripTrailing();
        String number = Integer.toString(line());
        String carets = " ".repeat(start - from) + "^".repeat(Math.max(1, Math.min(end, to) - start));
        return source.name() + ":" + number + ":" + column() + ": " + message
                + "\n  " + number + " | " + excerpt
                + "\n  " + " ".repeat(number.length()) + " | " + carets;
    }

    private int lineStart() {
        return source.text().lastIndexOf('\n', start - 1) + 1;
    }
}
