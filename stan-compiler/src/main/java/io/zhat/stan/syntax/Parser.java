package io.zhat.stan.syntax;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Sources;
import io.zhat.stan.source.Span;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Parses a program's blocks and the heads of its functions. */
public final class Parser {
    private final Cursor cursor;
    private final DeclarationParser declarations;
    private final StatementParser statements;

    private Parser(Cursor cursor) {
        this.cursor = cursor;
        ExpressionParser expressions = new ExpressionParser(cursor);
        declarations = new DeclarationParser(cursor, expressions);
        statements = new StatementParser(cursor, expressions, declarations);
    }

    /** Returns the program's tree, or throws a {@link SourceException} at its first fault. */
    public static ParsedProgram parse(Sources sources, Leniency leniency) {
        return new Parser(new Cursor(Lexer.tokens(sources, leniency), leniency)).script();
    }

    private ParsedProgram script() {
        List<ParsedProgram.Definition> functions = new ArrayList<>();
        Map<ProgramBlock, List<ParsedStatement>> sections = new EnumMap<>(ProgramBlock.class);
        ProgramBlock previous = null;
        while (cursor.peek().kind() != Token.Kind.END) {
            Span start = cursor.peek().span();
            ProgramBlock section = title();
            if (previous != null && section.compareTo(previous) <= 0) {
                throw new SourceException(
                        cursor.since(start),
                        "the " + section.title() + " block "
                                + (section == previous
                                        ? "comes twice"
                                        : "must come before the " + previous.title() + " block"));
            }
            if (section == ProgramBlock.FUNCTIONS) {
                cursor.expect("{");
                while (!cursor.accept("}")) {
                    functions.add(definition());
                }
            } else {
                sections.put(section, statements.braces().statements());
            }
            previous = section;
        }
        return new ParsedProgram(functions, sections);
    }

    /** Returns whether the title of a block comes next. */
    static boolean atTitle(Cursor cursor) {
        return cursor.at("transformed")
                || cursor.at("generated")
                || (cursor.peek(1).is("{")
                        && Arrays.stream(ProgramBlock.values()).anyMatch(section -> cursor.at(section.title())));
    }

    private ProgramBlock title() {
        String prefix = cursor.at("transformed") || cursor.at("generated")
                ? cursor.next().text() + " "
                : "";
        List<String> words = new ArrayList<>();
        for (ProgramBlock section : ProgramBlock.values()) {
            if (section.title().startsWith(prefix)) {
                String rest = section.title().substring(prefix.length());
                if (cursor.accept(rest)) {
                    return section;
                }
                words.add(rest.split(" ", -1)[0]);
            }
        }
        throw cursor.expected(
                prefix.isEmpty() ? "a block, such as data, parameters or model" : String.join(" or ", words), words);
    }

    private ParsedProgram.Definition definition() {
        Type result = cursor.accept("void") ? Type.VOID : declarations.unsizedType();
        Name name = cursor.name();
        cursor.expect("(");
        List<ParsedProgram.Argument> arguments = cursor.listUntil(")", () -> {
            cursor.accept("data");
            Type type = declarations.unsizedType();
            return new ParsedProgram.Argument(cursor.name(), type);
        });
        if (!cursor.at(";") && !cursor.at("{")) {
            cursor.leniency.tolerate(cursor.peek().span(), "the body of a function needs braces");
        }
        return new ParsedProgram.Definition(
                name, result, arguments, cursor.accept(";") ? null : statements.statement());
    }
}
