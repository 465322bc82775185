package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses expressions by precedence climbing. */
final class TermParser {
    /** The operators that group to the left, from the loosest to the tightest. */
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("||"),
            Set.of("&&"),
            Set.of("==", "!="),
            Set.of("<", "<=", ">", ">="),
            Set.of("+", "-"),
            Set.of("*", "/", "%", ".*", "./"),
            Set.of("\\", "%/%"));

    private final Cursor cursor;

    TermParser(Cursor cursor) {
        this.cursor = cursor;
    }

    Term term() {
        return cursor.nested(() -> {
            Span start = cursor.peek().span();
            Term condition = binary(0);
            if (!cursor.at("?")) {
                return condition;
            }
            Token mark = cursor.next();
            Term ifTrue = term();
            cursor.expect(":");
            return operation(start, mark, condition, ifTrue, term());
        });
    }

    /** Parses a bound, which ends before any comparison, so that {@code >} can close it. */
    Term bound() {
        return binary(levelOf("+"));
    }

    /** Returns null if one of the signs comes next, and otherwise parses an expression. */
    @Nullable
    Term termUnlessAt(String... signs) {
        return Arrays.stream(signs).anyMatch(cursor::at) ? null : term();
    }

    Term.Application application(Name function) {
        cursor.expect("(");
        List<Term> arguments = new ArrayList<>();
        boolean bar = false;
        if (!cursor.accept(")")) {
            arguments.add(term());
            bar = cursor.accept("|");
            if (bar || cursor.accept(",")) {
                if (!bar && cursor.at(")")) {
                    throw cursor.expected("an expression");
                }
                arguments.addAll(cursor.listUntil(")", this::term));
            } else if (!cursor.accept(")")) {
                throw cursor.expected("',' or ')'");
            }
        }
        return new Term.Application(function, arguments, bar, cursor.since(function.span()));
    }

    /** Parses an operand with the subscripts and transposes that follow it. */
    Term postfix() {
        Span start = cursor.peek().span();
        Term term = primary();
        while (cursor.at("[") || cursor.at("'")) {
            Token sign = cursor.operator();
            term = sign.is("'")
                    ? operation(start, sign, term)
                    : new Term.Subscripted(term, subscripts(), cursor.since(start));
        }
        if (cursor.peek().kind() == Token.Kind.REAL
                && cursor.peek().text().startsWith(".")
                && cursor.peek().span().start() == term.span().end()) {
            throw Unsupported.TUPLES.at(cursor.peek().span());
        }
        return term;
    }

    private Term binary(int loosest) {
        Span start = cursor.peek().span();
        Term left = unary();
        while (cursor.peek().kind() == Token.Kind.SIGN && levelOf(cursor.peek().text()) >= loosest) {
            Token operator = cursor.operator();
            left = operation(start, operator, left, binary(levelOf(operator.text()) + 1));
        }
        return left;
    }

    private Term unary() {
        Span start = cursor.peek().span();
        if (cursor.at("-") || cursor.at("+") || cursor.at("!")) {
            return operation(start, cursor.next(), cursor.nested(this::unary));
        }
        Term base = postfix();
        return cursor.at("^") || cursor.at(".^")
                ? operation(start, cursor.next(), base, cursor.nested(this::unary))
                : base;
    }

    private Term primary() {
        Token token = cursor.peek();
        if (token.kind() == Token.Kind.INTEGER || token.kind() == Token.Kind.REAL) {
            return new Term.Numeral(
                    Double.parseDouble(cursor.next().text().replace("_", "")),
                    token.kind() == Token.Kind.INTEGER,
                    token.span());
        } else if (token.kind() == Token.Kind.STRING) {
            return new Term.Text(cursor.next().text(), token.span());
        } else if (token.kind() == Token.Kind.WORD
                && (!Cursor.isReserved(token.text())
                        || (token.is("target") && cursor.peek(1).is("(")))) {
            Name name = new Name(cursor.next().text(), token.span());
            return cursor.at("(") ? application(name) : new Term.Variable(name.text(), name.span());
        } else if (cursor.accept("(")) {
            Term inner = term();
            if (cursor.at(",")) {
                throw Unsupported.TUPLES.at(cursor.since(token.span()));
            }
            cursor.expect(")");
            return inner;
        } else if (cursor.accept("{") || cursor.accept("[")) {
            return new Term.Listing(
                    cursor.listUntil(token.is("{") ? "}" : "]", this::term), token.is("{"), cursor.since(token.span()));
        }
        throw cursor.expected("an expression");
    }

    private List<Term.Subscript> subscripts() {
        List<Term.Subscript> subscripts = new ArrayList<>();
        do {
            Term from = termUnlessAt(":", ",", "]");
            subscripts.add(
                    cursor.accept(":")
                            ? new Term.Subscript(from, termUnlessAt(",", "]"), true)
                            : new Term.Subscript(from, null, from == null));
        } while (cursor.accept(","));
        cursor.expect("]");
        return subscripts;
    }

    private Term operation(Span start, Token operator, Term... operands) {
        return new Term.Operation(new Name(operator.text(), operator.span()), List.of(operands), cursor.since(start));
    }

    private static int levelOf(String sign) {
        int level = LEVELS.size() - 1;
        while (level >= 0 && !LEVELS.get(level).contains(sign)) {
            level--;
        }
        return level;
    }
}
