package io.zhat.stan.syntax;

import io.zhat.model.Spelling;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.value.Limits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The parsers' place among the tokens. It also holds them to the limits that keep every later phase's stack shallow. */
final class Cursor {
    private static final Set<String> KEYWORDS = Set.of(
            "for in while if else break continue return target void functions data parameters model transformed generated quantities"
                    .split(" "));

    /** Stan reserves these too, but as names they cannot be mistaken. */
    private static final Set<String> TOLERATED_KEYWORDS =
            Set.of("print reject auto export extern false repeat static struct then true typedef until var".split(" "));

    /** Stan reserved these only later, so older programs may have them as names. */
    private static final Set<String> LATER_KEYWORDS =
            Set.of("array", "tuple", "lower", "upper", "offset", "multiplier", "profile", "jacobian", "fatal_error");

    final Leniency leniency;
    private final List<Token> tokens;
    private int position;
    private int depth;
    private int operators;

    Cursor(List<Token> tokens, Leniency leniency) {
        this.tokens = tokens;
        this.leniency = leniency;
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return tokens.get(Math.min(position + ahead, tokens.size() - 1));
    }

    Token next() {
        Token token = peek();
        position = Math.min(position + 1, tokens.size() - 1);
        if (token.is(";")) {
            operators = 0;
        }
        return token;
    }

    boolean at(String wordOrSign) {
        return peek().is(wordOrSign);
    }

    boolean accept(String wordOrSign) {
        boolean found = at(wordOrSign);
        if (found) {
            next();
        }
        return found;
    }

    void expect(String wordOrSign) {
        if (accept(wordOrSign)) {
            return;
        }
        Span last = tokens.get(Math.max(0, position - 1)).span();
        if (wordOrSign.equals(";")
                && (!last.source().equals(peek().span().source())
                        || last.line() < peek().span().line())) {
            throw new SourceException(
                    new Span(last.source(), last.end(), last.end()), "a ';' is missing at the end of this statement");
        }
        throw expected("'" + wordOrSign + "'");
    }

    /** Reads the name of a variable or function. */
    Name name() {
        Token token = peek();
        if (token.kind() != Token.Kind.WORD) {
            throw expected("a name");
        }
        if (isReserved(token.text())) {
            throw new SourceException(token.span(), token.text() + " is a reserved word, and cannot be a name");
        }
        if (TOLERATED_KEYWORDS.contains(token.text())) {
            leniency.tolerate(token.span(), token.text() + " is a reserved word, and cannot be a name");
        }
        if (LATER_KEYWORDS.contains(token.text())) {
            leniency.oldSpelling(token.span(), "the name " + token.text(), "a reserved word");
        }
        return new Name(next().text(), token.span());
    }

    static boolean isReserved(String word) {
        return KEYWORDS.contains(word) || TypeName.of(word) != null;
    }

    /** Reads items with commas between them, and then {@code close}. */
    <T> List<T> listUntil(String close, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        if (accept(close)) {
            return items;
        }
        do {
            items.add(item.get());
        } while (accept(","));
        if (!accept(close)) {
            throw expected("',' or '" + close + "'");
        }
        return items;
    }

    /** Reads the rest of a tuple or of its type, after the first field. A tuple of one field ends in a comma. */
    <T> List<T> restOfTuple(T first, Supplier<T> field) {
        if (!accept(",")) {
            throw expected("',', which even a tuple of one field needs");
        }
        List<T> fields = new ArrayList<>(List.of(first));
        fields.addAll(listUntil(")", field));
        return fields;
    }

    /** Returns how far ahead the first token is that follows the square brackets which begin at {@code ahead}. */
    int pastBrackets(int ahead) {
        int next = ahead;
        for (int open = 0;
                (open > 0 || peek(next).is("["))
                        && !peek(next).is(";")
                        && peek(next).kind() != Token.Kind.END;
                next++) {
            open += peek(next).is("[") ? 1 : peek(next).is("]") ? -1 : 0;
        }
        return next;
    }

    /** Returns the span from {@code first} through the last token that was read. */
    Span since(Span first) {
        Span last = tokens.get(Math.max(0, position - 1)).span();
        return last.source().equals(first.source()) && last.end() > first.end()
                ? new Span(first.source(), first.start(), last.end())
                : first;
    }

    <T> T nested(Supplier<T> parser) {
        if (++depth > Limits.NESTING_DEPTH) {
            throw new SourceException(peek().span(), "this nests deeper than the limit of " + Limits.NESTING_DEPTH);
        }
        T result = parser.get();
        depth--;
        return result;
    }

    /** Reads an operator that takes all that came before as its operand. */
    Token operator() {
        if (++operators > Limits.STATEMENT_OPERATORS) {
            throw new SourceException(
                    peek().span(),
                    "this statement has more than the limit of " + Limits.STATEMENT_OPERATORS + " operators");
        }
        return next();
    }

    SourceException expected(String what) {
        return expected(what, List.of());
    }

    SourceException expected(String what, Collection<String> words) {
        Token token = peek();
        return new SourceException(
                token.span(),
                "expected " + what + ", but found " + token.describe() + Spelling.suggest(token.text(), words));
    }
}
