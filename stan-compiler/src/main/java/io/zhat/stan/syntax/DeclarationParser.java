package io.zhat.stan.syntax;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Parses declarations of variables, and the types in the heads of functions. */
final class DeclarationParser {

    private static final List<String> BOUNDS = List.of("lower", "upper", "offset", "multiplier");

    private final Cursor cursor;
    private final ExpressionParser expressions;

    DeclarationParser(Cursor cursor, ExpressionParser expressions) {
        this.cursor = cursor;
        this.expressions = expressions;
    }

    /** Returns whether a declaration begins here. Older programs may have a variable called {@code array}. */
    boolean atDeclaration() {
        Token token = cursor.peek();
        if (token.is("array")) {
            return cursor.peek(cursor.pastBrackets(1)).kind() == Token.Kind.WORD;
        }
        return token.kind() == Token.Kind.WORD && (TypeName.of(token.text()) != null || atTuple());
    }

    /** Parses a declaration, and returns one for each of its variables. */
    List<ParsedStatement> declarations() {
        Span start = cursor.peek().span();
        SizedType written = sizedType();
        List<ParsedStatement> declarations = new ArrayList<>();
        do {
            Name name = cursor.name();
            SizedType type = written;
            if (written.type().arrayRank() == 0 && cursor.at("[")) {
                noteOldArray();
                type = written.array(sizes());
            }
            ParsedExpression initial = cursor.accept("=") ? expressions.expression() : null;
            declarations.add(new ParsedStatement.Declaration(name, type, initial, cursor.since(start)));
        } while (cursor.accept(","));
        cursor.expect(";");
        return declarations;
    }

    private SizedType sizedType() {
        List<ParsedExpression> arraySizes = cursor.accept("array") ? sizes() : List.of();
        if (atTuple()) {
            List<SizedType> fields = fields(this::sizedType);
            Type type = Type.tuple(fields.stream().map(SizedType::type).toList());
            return new SizedType(type, Constraint.Kind.ELEMENTWISE, List.of(), Map.of(), fields).array(arraySizes);
        }
        TypeName typeName = typeName();
        Map<String, ParsedExpression> bounds = bounds(typeName);
        return new SizedType(new Type(typeName.base(), 0), typeName.kind(), ownSizes(typeName), bounds, List.of())
                .array(arraySizes);
    }

    /** Older programs may have a variable called {@code tuple}. */
    private boolean atTuple() {
        return cursor.at("tuple") && cursor.peek(1).is("(");
    }

    private <T> List<T> fields(Supplier<T> field) {
        cursor.expect("tuple");
        cursor.expect("(");
        return cursor.nested(() -> cursor.restOfTuple(field.get(), field));
    }

    /** Parses a type with no sizes, such as {@code array[,] real}. */
    Type unsizedType() {
        int axes = cursor.accept("array") ? axes() : 0;
        if (atTuple()) {
            return Type.tuple(fields(this::unsizedType)).array(axes);
        }
        Span span = cursor.peek().span();
        TypeName typeName = typeName();
        if (typeName.kind() != Constraint.Kind.ELEMENTWISE || cursor.at("<")) {
            throw new SourceException(
                    span, "the types in a function's head have no constraints; write " + new Type(typeName.base(), 0));
        }
        if (axes == 0 && cursor.at("[")) {
            noteOldArray();
            axes = axes();
        }
        return new Type(typeName.base(), axes);
    }

    private void noteOldArray() {
        cursor.leniency.oldSpelling(cursor.peek().span(), "real x[N]", "array[N] real x");
    }

    private int axes() {
        cursor.expect("[");
        int axes = 1;
        while (cursor.accept(",")) {
            axes++;
        }
        if (!cursor.accept("]")) {
            throw cursor.expected("']', since the types in a function's head have no sizes");
        }
        return axes;
    }

    private TypeName typeName() {
        Token token = cursor.peek();

        TypeName typeName = token.kind() == Token.Kind.WORD ? TypeName.of(token.text()) : null;
        if (typeName == null) {
            throw cursor.expected("a type", TypeName.words());
        }
        cursor.next();
        return typeName;
    }

    private Map<String, ParsedExpression> bounds(TypeName typeName) {
        Span start = cursor.peek().span();
        Map<String, ParsedExpression> bounds = new LinkedHashMap<>();
        if (!cursor.accept("<")) {
            return bounds;
        }
        if (typeName.kind() != Constraint.Kind.ELEMENTWISE) {
            throw new SourceException(start, "this type has a constraint of its own, and takes no bounds");
        }
        if (new Type(typeName.base(), 0).isComplex()) {
            throw new SourceException(start, "complex numbers have no order, and take no bounds");
        }
        do {
            if (BOUNDS.stream().noneMatch(cursor::at)) {
                throw cursor.expected("lower, upper, offset or multiplier", BOUNDS);
            }
            Token word = cursor.next();
            cursor.expect("=");
            if (bounds.put(word.text(), expressions.bound()) != null) {
                throw new SourceException(word.span(), word.text() + " is given twice");
            }
        } while (cursor.accept(","));
        cursor.expect(">");
        boolean affine = bounds.containsKey("offset") || bounds.containsKey("multiplier");
        if (affine
                && (bounds.containsKey("lower") || bounds.containsKey("upper") || typeName.base() == Type.Base.INT)) {
            throw new SourceException(
                    cursor.since(start), "offset and multiplier are for real variables without bounds");
        }
        return bounds;
    }

    private List<ParsedExpression> ownSizes(TypeName typeName) {
        Span start = cursor.peek().span();
        if (typeName.base().rank() == 0) {
            if (cursor.at("[")) {
                throw new SourceException(
                        start, "an array is declared as array[N] " + new Type(typeName.base(), 0) + " x");
            }
            return List.of();
        }
        List<ParsedExpression> sizes = sizes();
        if (!(sizes.size() == 1 && typeName.takesOneSize()) && !(sizes.size() == 2 && typeName.takesTwoSizes())) {
            throw new SourceException(
                    cursor.since(start),
                    "this type takes " + (typeName.takesTwoSizes() ? "two sizes" : "one size") + ", not "
                            + sizes.size());
        }
        return sizes.size() == typeName.base().rank() ? sizes : List.of(sizes.get(0), sizes.get(0));
    }

    private List<ParsedExpression> sizes() {
        if (!cursor.accept("[")) {
            throw cursor.expected("a size in square brackets");
        }
        if (cursor.at("]")) {
            throw cursor.expected("a size");
        }
        return cursor.listUntil("]", expressions::expression);
    }
}
