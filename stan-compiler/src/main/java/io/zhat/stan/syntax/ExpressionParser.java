package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses expressions by precedence climbing. */
final class ExpressionParser {
    /** The operators that group to the left, from the loosest to the tightest. */
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("||"),
            Set.of("&&"),
            Set.of("==", "!="),
            Set.of("<", "<=", ">", ">="),
            Set.of("+", "-"),
            Set.of("*", "/", "%", ".*", "./"),
            Set.of("\\", "%/%"));

    private static final Pattern FIELD = Pattern.compile("\\.\\d{1,9}");

    private final Cursor cursor;

    ExpressionParser(Cursor cursor) {
        this.cursor = cursor;
    }

    ParsedExpression expression() {
        return cursor.nested(() -> {
            Span start = cursor.peek().span();
            ParsedExpression condition = binary(0);
            if (!cursor.at("?")) {
                return condition;
            }
            Token mark = cursor.next();
            ParsedExpression ifTrue = expression();
            cursor.expect(":");
            return operation(start, mark, condition, ifTrue, expression());
        });
    }

    /** Parses a bound, which ends before any comparison, so that {@code >} can close it. */
    ParsedExpression bound() {
        return binary(levelOf("+"));
    }

    /** Returns null if one of the signs comes next, and otherwise parses an expression. */
    @Nullable
    ParsedExpression expressionUnlessAt(String... signs) {
        return Arrays.stream(signs).anyMatch(cursor::at) ? null : expression();
    }

    ParsedExpression.Application application(Name function) {
        cursor.expect("(");
        List<ParsedExpression> arguments = new ArrayList<>();
        boolean bar = false;
        if (!cursor.accept(")")) {
            arguments.add(expression());
            bar = cursor.accept("|");
            if (bar || cursor.accept(",")) {
                if (!bar && cursor.at(")")) {
                    throw cursor.expected("an expression");
                }
                arguments.addAll(cursor.listUntil(")", this::expression));
            } else if (!cursor.accept(")")) {
                throw cursor.expected("',' or ')'");
            }
        }
        return new ParsedExpression.Application(function, arguments, bar, cursor.since(function.span()));
    }

    /** Parses an operand with the subscripts, fields and transposes that follow it. */
    ParsedExpression postfix() {
        Span start = cursor.peek().span();
        ParsedExpression expression = primary();
        while (cursor.at("[") || cursor.at("'") || atField(expression)) {
            Token sign = cursor.operator();
            if (sign.is("'")) {
                expression = operation(start, sign, expression);
            } else if (sign.is("[")) {
                expression = new ParsedExpression.Subscripted(expression, subscripts(), cursor.since(start));
            } else {
                expression = new ParsedExpression.Field(
                        expression, Integer.parseInt(sign.text().substring(1)), cursor.since(start));
            }
        }
        return expression;
    }

    /** The {@code .1} of {@code x.1} is a number to the lexer. */
    private boolean atField(ParsedExpression base) {
        return cursor.peek().kind() == Token.Kind.REAL
                && base.kind() != ParsedExpression.Kind.NUMERAL
                && FIELD.matcher(cursor.peek().text()).matches();
    }

    private ParsedExpression binary(int loosest) {
        Span start = cursor.peek().span();
        ParsedExpression left = unary();
        while (cursor.peek().kind() == Token.Kind.SIGN && levelOf(cursor.peek().text()) >= loosest) {
            Token operator = cursor.operator();
            left = operation(start, operator, left, binary(levelOf(operator.text()) + 1));
        }
        return left;
    }

    private ParsedExpression unary() {
        Span start = cursor.peek().span();
        if (cursor.at("-") || cursor.at("+") || cursor.at("!")) {
            return operation(start, cursor.next(), cursor.nested(this::unary));
        }
        ParsedExpression base = postfix();
        return cursor.at("^") || cursor.at(".^")
                ? operation(start, cursor.next(), base, cursor.nested(this::unary))
                : base;
    }

    private ParsedExpression primary() {
        Token token = cursor.peek();
        if (token.kind() == Token.Kind.INTEGER || token.kind() == Token.Kind.REAL) {
            return new ParsedExpression.Numeral(
                    Double.parseDouble(cursor.next().text().replace("_", "")),
                    token.kind() == Token.Kind.INTEGER,
                    token.span());
        } else if (token.kind() == Token.Kind.IMAGINARY) {
            return new ParsedExpression.Imaginary(
                    Double.parseDouble(cursor.next().text().replaceAll("[_i]", "")), token.span());
        } else if (token.kind() == Token.Kind.STRING) {
            return new ParsedExpression.Text(cursor.next().text(), token.span());
        } else if (token.kind() == Token.Kind.WORD
                && (!Cursor.isReserved(token.text())
                        || (token.is("target") && cursor.peek(1).is("(")))) {
            Name name = new Name(cursor.next().text(), token.span());
            return cursor.at("(") ? application(name) : new ParsedExpression.Variable(name.text(), name.span());
        } else if (cursor.accept("(")) {
            ParsedExpression inner = expression();
            if (cursor.at(",")) {
                return new ParsedExpression.Tuple(
                        cursor.restOfTuple(inner, this::expression), cursor.since(token.span()));
            }
            cursor.expect(")");
            return inner;
        } else if (cursor.accept("{") || cursor.accept("[")) {
            return new ParsedExpression.Listing(
                    cursor.listUntil(token.is("{") ? "}" : "]", this::expression),
                    token.is("{"),
                    cursor.since(token.span()));
        }
        throw cursor.expected("an expression");
    }

    private List<ParsedExpression.Subscript> subscripts() {
        List<ParsedExpression.Subscript> subscripts = new ArrayList<>();
        do {
            ParsedExpression from = expressionUnlessAt(":", ",", "]");
            subscripts.add(
                    cursor.accept(":")
                            ? new ParsedExpression.Subscript(from, expressionUnlessAt(",", "]"), true)
                            : new ParsedExpression.Subscript(from, null, from == null));
        } while (cursor.accept(","));
        cursor.expect("]");
        return subscripts;
    }

    private ParsedExpression operation(Span start, Token operator, ParsedExpression... operands) {
        return new ParsedExpression.Operation(
                new Name(operator.text(), operator.span()), List.of(operands), cursor.since(start));
    }

    private static int levelOf(String sign) {
        int level = LEVELS.size() - 1;
        while (level >= 0 && !LEVELS.get(level).contains(sign)) {
            level--;
        }
        return level;
    }
}
