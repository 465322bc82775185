package io.zhat.stan.syntax;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.source.Spelling;
import io.zhat.stan.tree.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Parses statements. */
final class ClauseParser {
    private static final List<String> COMPOUND_ASSIGNMENTS = List.of("+=", "-=", "*=", "/=", ".*=", "./=");
    private static final Map<String, Statement.Severity> MESSAGES = Map.of(
            "print",
            Statement.Severity.PRINT,
            "reject",
            Statement.Severity.REJECT,
            "fatal_error",
            Statement.Severity.FATAL);

    private final Cursor cursor;
    private final TermParser terms;
    private final DeclarationParser declarations;

    ClauseParser(Cursor cursor, TermParser terms, DeclarationParser declarations) {
        this.cursor = cursor;
        this.terms = terms;
        this.declarations = declarations;
    }

    Clause.Braces braces() {
        Span start = cursor.peek().span();
        cursor.expect("{");
        List<Clause> clauses = new ArrayList<>();
        while (!cursor.accept("}")) {
            if (cursor.peek().kind() == Token.Kind.END || Parser.atTitle(cursor)) {
                throw new SourceException(
                        start,
                        "this '{' has no '}' before " + cursor.peek().describe() + " on line "
                                + cursor.peek().span().line());
            } else if (declarations.atDeclaration()) {
                clauses.addAll(declarations.declarations());
            } else if (!cursor.accept(";")) {
                clauses.add(clause());
            }
        }
        return new Clause.Braces(clauses, cursor.since(start));
    }

    Clause clause() {
        return cursor.nested(() -> {
            Span start = cursor.peek().span();
            if (cursor.at("{") && !atArrayBeforeTilde()) {
                return braces();
            } else if (cursor.accept(";")) {
                return new Clause.Braces(List.of(), start);
            } else if (declarations.atDeclaration()) {
                return new Clause.Braces(declarations.declarations(), cursor.since(start));
            } else if (cursor.accept("if")) {
                return new Clause.If(
                        inParentheses(), clause(), cursor.accept("else") ? clause() : null, cursor.since(start));
            } else if (cursor.accept("while")) {
                return new Clause.While(inParentheses(), clause(), cursor.since(start));
            } else if (cursor.accept("for")) {
                return loop(start);
            } else if (cursor.at("profile") && cursor.peek(2).kind() == Token.Kind.STRING) {
                cursor.next();
                inParentheses();
                return braces();
            }
            Clause simple = simple(start);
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

    private Clause loop(Span start) {
        cursor.expect("(");
        Name variable = cursor.name();
        cursor.expect("in");
        Term first = terms.term();
        Term last = cursor.accept(":") ? terms.term() : null;
        cursor.expect(")");
        return new Clause.For(variable, first, last, clause(), cursor.since(start));
    }

    /** Parses a statement that ends in a semicolon, up to that. */
    private Clause simple(Span start) {
        Token first = cursor.peek();
        Statement.Severity severity = MESSAGES.get(first.text());
        if (severity != null && cursor.peek(1).is("(")) {
            cursor.next();
            cursor.next();
            return new Clause.Message(severity, cursor.listUntil(")", terms::term), cursor.since(start));
        } else if (cursor.accept("break") || cursor.accept("continue")) {
            return new Clause.Jump(first.is("break"), start);
        } else if (cursor.accept("return")) {
            return new Clause.Return(terms.termUnlessAt(";"), cursor.since(start));
        } else if (cursor.accept("target")) {
            cursor.expect("+=");
            return new Clause.TargetIncrement(terms.term(), cursor.since(start));
        } else if (cursor.accept("increment_log_prob")) {
            cursor.oldSpellings.note(start, "increment_log_prob(x)", "target += x");
            return new Clause.TargetIncrement(inParentheses(), cursor.since(start));
        }
        int after = cursor.pastBrackets(1);
        if (first.kind() == Token.Kind.WORD
                && cursor.peek(after).is("<")
                && cursor.peek(after + 1).is("-")) {
            Term left = terms.postfix();
            cursor.oldSpellings.note(cursor.peek().span(), "<-", "=");
            cursor.expect("<");
            cursor.expect("-");
            return new Clause.Assignment(left, null, terms.term(), cursor.since(start));
        }
        if (first.kind() == Token.Kind.WORD
                && (cursor.peek(after).kind() == Token.Kind.WORD
                        || cursor.peek(1).is("<"))
                && !Spelling.suggest(first.text(), typeWords()).isEmpty()) {
            throw cursor.expected("a type", typeWords());
        }
        return afterTerm(start, terms.term());
    }

    private static List<String> typeWords() {
        return Stream.concat(Stream.of("array"), TypeName.words().stream()).toList();
    }

    private Clause afterTerm(Span start, Term left) {
        if (cursor.accept("=")) {
            return new Clause.Assignment(left, null, terms.term(), cursor.since(start));
        } else if (COMPOUND_ASSIGNMENTS.stream().anyMatch(cursor::at)) {
            Token sign = cursor.next();
            return new Clause.Assignment(
                    left, new Name(sign.text().replace("=", ""), sign.span()), terms.term(), cursor.since(start));
        } else if (cursor.accept("~")) {
            return tilde(start, left);
        } else if (left instanceof Term.Application call) {
            return new Clause.Perform(call, call.span());
        } else if (left instanceof Term.Variable word && cursor.peek().kind() == Token.Kind.WORD) {
            throw new SourceException(word.span(), word.name() + " is not a type");
        }
        throw cursor.expected("'=' or '~'");
    }

    private Clause tilde(Span start, Term observed) {
        Term.Application distribution = terms.application(cursor.name());
        Term lower = null;
        Term upper = null;
        if (cursor.at("T") && cursor.peek(1).is("[")) {
            cursor.next();
            cursor.next();
            lower = terms.termUnlessAt(",");
            cursor.expect(",");
            upper = terms.termUnlessAt("]");
            cursor.expect("]");
        }
        return new Clause.Tilde(observed, distribution, lower, upper, cursor.since(start));
    }

    private Term inParentheses() {
        cursor.expect("(");
        Term term = terms.term();
        cursor.expect(")");
        return term;
    }
}
