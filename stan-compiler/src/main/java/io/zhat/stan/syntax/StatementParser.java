package io.zhat.stan.syntax;

import io.zhat.model.Spelling;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Parses statements. */
final class StatementParser {
    private static final List<String> COMPOUND_ASSIGNMENTS = List.of("+=", "-=", "*=", "/=", ".*=", "./=");
    private static final Map<String, Statement.Severity> MESSAGES = Map.of(
            "print",
            Statement.Severity.PRINT,
            "reject",
            Statement.Severity.REJECT,
            "fatal_error",
            Statement.Severity.FATAL);

    private final Cursor cursor;
    private final ExpressionParser expressions;
    private final DeclarationParser declarations;

    StatementParser(Cursor cursor, ExpressionParser expressions, DeclarationParser declarations) {
        this.cursor = cursor;
        this.expressions = expressions;
        this.declarations = declarations;
    }

    ParsedStatement.Braces braces() {
        Span start = cursor.peek().span();
        cursor.expect("{");
        List<ParsedStatement> statements = new ArrayList<>();
        while (!cursor.accept("}")) {
            if (cursor.peek().kind() == Token.Kind.END || Parser.atTitle(cursor)) {
                throw new SourceException(
                        start,
                        "this '{' has no '}' before " + cursor.peek().describe() + " on line "
                                + cursor.peek().span().line());
            } else if (declarations.atDeclaration()) {
                statements.addAll(declarations.declarations());
            } else if (!cursor.accept(";")) {
                statements.add(statement());
            }
        }
        return new ParsedStatement.Braces(statements, cursor.since(start));
    }

    ParsedStatement statement() {
        return cursor.nested(() -> {
            Span start = cursor.peek().span();
            if (cursor.at("{") && !atArrayBeforeTilde()) {
                return braces();
            } else if (cursor.accept(";")) {
                return new ParsedStatement.Braces(List.of(), start);
            } else if (declarations.atDeclaration()) {
                return new ParsedStatement.Braces(declarations.declarations(), cursor.since(start));
            } else if (cursor.accept("if")) {
                return new ParsedStatement.If(
                        inParentheses(), statement(), cursor.accept("else") ? statement() : null, cursor.since(start));
            } else if (cursor.accept("while")) {
                return new ParsedStatement.While(inParentheses(), statement(), cursor.since(start));
            } else if (cursor.accept("for")) {
                return loop(start);
            } else if (cursor.at("profile") && cursor.peek(2).kind() == Token.Kind.STRING) {
                cursor.next();
                inParentheses();
                return braces();
            }
            ParsedStatement simple = simple(start);
            cursor.expect(";");
            return simple;
        });
    }

    /** Tells {@code {a, b} ~ d()} from a block, which would have a semicolon inside. */
    private boolean atArrayBeforeTilde() {
        int ahead = 1;
        while (cursor.peek(ahead).kind() != Token.Kind.END
                && !Set.of(";", "{", "}").contains(cursor.peek(ahead).text())) {
            ahead++;
        }
        return cursor.peek(ahead).is("}") && cursor.peek(ahead + 1).is("~");
    }

    private ParsedStatement loop(Span start) {
        cursor.expect("(");
        Name variable = cursor.name();
        cursor.expect("in");
        ParsedExpression first = expressions.expression();
        ParsedExpression last = cursor.accept(":") ? expressions.expression() : null;
        cursor.expect(")");
        return new ParsedStatement.For(variable, first, last, statement(), cursor.since(start));
    }

    /** Parses a statement that ends in a semicolon, up to that. */
    private ParsedStatement simple(Span start) {
        Token first = cursor.peek();
        Statement.Severity severity = MESSAGES.get(first.text());
        if (severity != null && cursor.peek(1).is("(")) {
            cursor.next();
            cursor.next();
            return new ParsedStatement.Message(
                    severity, cursor.listUntil(")", expressions::expression), cursor.since(start));
        } else if (cursor.accept("break") || cursor.accept("continue")) {
            return new ParsedStatement.Jump(first.is("break"), start);
        } else if (cursor.accept("return")) {
            return new ParsedStatement.Return(expressions.expressionUnlessAt(";"), cursor.since(start));
        } else if (cursor.accept("target")) {
            cursor.expect("+=");
            return new ParsedStatement.TargetIncrement(expressions.expression(), cursor.since(start));
        } else if (cursor.accept("increment_log_prob")) {
            cursor.leniency.oldSpelling(start, "increment_log_prob(x)", "target += x");
            return new ParsedStatement.TargetIncrement(inParentheses(), cursor.since(start));
        }
        int after = cursor.pastBrackets(1);
        if (first.kind() == Token.Kind.WORD
                && cursor.peek(after).is("<")
                && cursor.peek(after + 1).is("-")) {
            ParsedExpression left = expressions.postfix();
            cursor.leniency.oldSpelling(cursor.peek().span(), "<-", "=");
            cursor.expect("<");
            cursor.expect("-");
            return new ParsedStatement.Assignment(left, null, expressions.expression(), cursor.since(start));
        }
        if (first.kind() == Token.Kind.WORD
                && (cursor.peek(after).kind() == Token.Kind.WORD
                        || cursor.peek(1).is("<"))
                && !Spelling.suggest(first.text(), typeWords()).isEmpty()) {
            throw cursor.expected("a type", typeWords());
        }
        return afterExpression(start, expressions.expression());
    }

    private static List<String> typeWords() {
        return Stream.concat(Stream.of("array"), TypeName.words().stream()).toList();
    }

    private ParsedStatement afterExpression(Span start, ParsedExpression left) {
        if (cursor.accept("=")) {
            return new ParsedStatement.Assignment(left, null, expressions.expression(), cursor.since(start));
        } else if (COMPOUND_ASSIGNMENTS.stream().anyMatch(cursor::at)) {
            Token sign = cursor.next();
            return new ParsedStatement.Assignment(
                    left,
                    new Name(sign.text().replace("=", ""), sign.span()),
                    expressions.expression(),
                    cursor.since(start));
        } else if (cursor.accept("~")) {
            return tilde(start, left);
        } else if (left instanceof ParsedExpression.Application call) {
            return new ParsedStatement.Perform(call, call.span());
        } else if (left instanceof ParsedExpression.Variable word
                && cursor.peek().kind() == Token.Kind.WORD) {
            throw new SourceException(word.span(), word.name() + " is not a type");
        }
        throw cursor.expected("'=' or '~'");
    }

    private ParsedStatement tilde(Span start, ParsedExpression observed) {
        ParsedExpression.Application distribution = expressions.application(cursor.name());
        ParsedExpression lower = null;
        ParsedExpression upper = null;
        if (cursor.at("T") && cursor.peek(1).is("[")) {
            cursor.next();
            cursor.next();
            lower = expressions.expressionUnlessAt(",");
            cursor.expect(",");
            upper = expressions.expressionUnlessAt("]");
            cursor.expect("]");
        }
        return new ParsedStatement.Tilde(observed, distribution, lower, upper, cursor.since(start));
    }

    private ParsedExpression inParentheses() {
        cursor.expect("(");
        ParsedExpression expression = expressions.expression();
        cursor.expect(")");
        return expression;
    }
}
