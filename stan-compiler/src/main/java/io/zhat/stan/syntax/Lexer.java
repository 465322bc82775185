package io.zhat.stan.syntax;

import io.zhat.stan.source.Source;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Sources;
import io.zhat.stan.source.Span;
import io.zhat.stan.value.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a program into tokens, with those of included files in the places of their directives. */
final class Lexer {
    private static final String DIGITS = "\\d[\\d_]*+";
    private static final Pattern STRAY_UNDERSCORE = Pattern.compile("(?<!\\d)_|_(?!\\d)");
    private static final Pattern NUMBER =
            Pattern.compile("(?:D(\\.[\\d_]*+)?|(\\.)D)([eE][+-]?D)?".replace("D", DIGITS));

    /** Longer signs come before those that they begin with. {@code <-} is not one, since {@code x<-1} may compare. */
    private static final List<String> SIGNS = List.of(
            "%/% .*= ./= .* ./ .^ += -= *= /= == != <= >= && || + - * / % \\ ^ ' ! ? : ; , | ~ = < > ( ) [ ] { }"
                    .split(" "));

    private final Sources sources;
    private final Leniency leniency;
    private final List<Token> tokens = new ArrayList<>();
    private final Set<String> open = new HashSet<>();
    private long characters;

    private Lexer(Sources sources, Leniency leniency) {
        this.sources = sources;
        this.leniency = leniency;
    }

    static List<Token> tokens(Sources sources, Leniency leniency) {
        Lexer lexer = new Lexer(sources, leniency);
        Source main = sources.main();
        int end = main.text().stripTrailing().length();
        Span last = new Span(main, end, end);
        lexer.include(main, last);
        lexer.tokens.add(new Token(Token.Kind.END, "", last));
        return lexer.tokens;
    }

    private void include(Source source, Span directive) {
        if (!open.add(source.name())) {
            throw new SourceException(directive, source.name() + " includes itself");
        }
        characters += source.text().length();
        if (characters > Limits.SOURCE_CHARACTERS) {
            throw new SourceException(
                    directive,
                    "with what it includes, the program is longer than the limit of " + Limits.SOURCE_CHARACTERS
                            + " characters");
        }
        int position = 0;
        while (position < source.text().length()) {
            position = scan(source, position);
        }
        open.remove(source.name());
    }

    /** Reads what begins at {@code start}, and returns where that ends. */
    private int scan(Source source, int start) {
        String text = source.text();
        char first = text.charAt(start);
        Span here = new Span(source, start, start + 1);
        if (Character.isWhitespace(first) || Character.isSpaceChar(first) || first == '\ufeff') {
            return start + 1;
        } else if (isLetter(first)) {
            int end = start;
            while (end < text.length() && isWordPart(text.charAt(end))) {
                end++;
            }
            return add(Token.Kind.WORD, new Span(source, start, end));
        } else if (first == '#') {
            return directiveOrComment(here);
        } else if (text.startsWith("//", start)) {
            return lineEnd(text, start);
        } else if (text.startsWith("/*", start)) {
            int close = text.indexOf("*/", start + 2);
            if (close < 0) {
                throw new SourceException(here, "this comment has no closing */");
            }
            return close + 2;
        } else if (first == '"') {
            int close = text.indexOf('"', start + 1);
            if (close < 0 || text.substring(start, close).contains("\n")) {
                throw new SourceException(here, "this string has no closing quote on its line");
            }
            tokens.add(
                    new Token(Token.Kind.STRING, text.substring(start + 1, close), new Span(source, start, close + 1)));
            return close + 1;
        }
        for (String sign : SIGNS) {
            if (text.startsWith(sign, start)) {
                return add(Token.Kind.SIGN, new Span(source, start, start + sign.length()));
            }
        }
        return number(here);
    }

    private int directiveOrComment(Span hash) {
        Source source = hash.source();
        Matcher directive = Sources.INCLUDE
                .matcher(source.text())
                .region(hash.start(), source.text().length());
        if (directive.lookingAt()) {
            include(sources.included(source, directive), new Span(source, hash.start(), directive.end()));
            return directive.end();
        }
        leniency.oldSpelling(hash, "a # comment", "//");
        return lineEnd(source.text(), hash.start());
    }

    private int number(Span first) {
        String text = first.source().text();
        Matcher number = NUMBER.matcher(text).region(first.start(), text.length());
        if (!number.lookingAt()) {
            int character = text.codePointAt(first.start());
            String shown = character > ' ' && character < 127
                    ? "'" + (char) character + "'"
                    : String.format(Locale.ROOT, "U+%04X", character);
            throw new SourceException(
                    first,
                    "the character " + shown + " has no meaning here"
                            + (character == '.' || character == '_'
                                    ? "; a name begins with a letter and has letters, digits and _"
                                    : ""));
        }
        int end = number.end();
        Span span = new Span(first.source(), first.start(), end);
        if (STRAY_UNDERSCORE.matcher(span.text()).find()) {
            leniency.tolerate(span, "in a number, _ may stand only between two digits");
        }
        if (text.startsWith("i", end) && (end + 1 == text.length() || !isWordPart(text.charAt(end + 1)))) {
            return add(Token.Kind.IMAGINARY, new Span(first.source(), first.start(), end + 1));
        }
        boolean whole = number.group(1) == null && number.group(2) == null && number.group(3) == null;
        return add(whole ? Token.Kind.INTEGER : Token.Kind.REAL, span);
    }

    private int add(Token.Kind kind, Span span) {
        tokens.add(new Token(kind, span.text(), span));
        return span.end();
    }

    private static int lineEnd(String text, int start) {
        int newline = text.indexOf('\n', start);
        return newline < 0 ? text.length() : newline;
    }

    private static boolean isLetter(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    private static boolean isWordPart(char c) {
        return isLetter(c) || (c >= '0' && c <= '9') || c == '_';
    }
}
