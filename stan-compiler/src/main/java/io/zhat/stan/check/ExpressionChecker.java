package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Leniency;
import io.zhat.stan.syntax.ParsedExpression;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Index;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives expressions their types. */
final class ExpressionChecker {
    final CallChecker calls;
    private final Scope scope;
    final Leniency leniency;

    ExpressionChecker(Scope scope, StatementContext context, Overloads overloads) {
        this.scope = scope;
        this.leniency = overloads.leniency;
        this.calls = new CallChecker(scope, context, overloads, this);
    }

    /** Returns an expression that has a value. */
    Expression check(ParsedExpression parsed) {
        return switch (parsed.kind()) {
            case NUMERAL -> {
                ParsedExpression.Numeral numeral = (ParsedExpression.Numeral) parsed;
                yield literal(numeral.value(), numeral.integer(), numeral.span());
            }
            case VARIABLE ->
                new Expression.Read(
                        scope.find((ParsedExpression.Variable) parsed).symbol(), parsed.span());
            case OPERATION -> operation((ParsedExpression.Operation) parsed);
            case SUBSCRIPTED -> indexed((ParsedExpression.Subscripted) parsed);
            case LISTING -> stack((ParsedExpression.Listing) parsed);
            case APPLICATION -> call((ParsedExpression.Application) parsed);
            case IMAGINARY ->
                new Expression.Compound(
                        List.of(
                                literal(0, false, parsed.span()),
                                literal(((ParsedExpression.Imaginary) parsed).value(), false, parsed.span())),
                        Type.COMPLEX,
                        parsed.span());
            case TUPLE -> {
                List<Expression> fields = all(((ParsedExpression.Tuple) parsed).fields());
                yield new Expression.Compound(
                        fields, Type.tuple(fields.stream().map(Expression::type).toList()), parsed.span());
            }
            case FIELD -> {
                ParsedExpression.Field field = (ParsedExpression.Field) parsed;
                yield field(check(field.tuple()), field.number(), field.span());
            }
            case TEXT ->
                throw new SourceException(parsed.span(), "a string may stand only in print, reject or fatal_error");
        };
    }

    /** Returns an expression that can serve as {@code wanted}, where {@code role} says what it is for. */
    Expression check(ParsedExpression parsed, Type wanted, String role) {
        return require(check(parsed), wanted, role);
    }

    static Expression require(Expression expression, Type wanted, String role) {
        if (!wanted.isAssignableFrom(expression.type())) {
            throw new SourceException(
                    expression.span(), role + " must be " + wanted + ", but this is " + expression.type());
        }
        return promoted(expression, wanted);
    }

    /** Returns a field of a tuple, counted from 1. */
    static Expression field(Expression tuple, int number, Span span) {
        Type type = tuple.type();
        if (!type.isTuple() || type.arrayRank() > 0) {
            throw new SourceException(span, "only a tuple has fields such as ." + number + ", but this is " + type);
        } else if (number < 1 || number > type.fields().size()) {
            throw new SourceException(
                    span, type + " has the fields 1 to " + type.fields().size() + ", not " + number);
        }
        return new Expression.Field(tuple, number - 1, type.fields().get(number - 1), span);
    }

    /** Only a step to complex changes how a value is held, and it adds a leaf. */
    private static Expression promoted(Expression expression, Type wanted) {
        return wanted.leaves().size() == expression.type().leaves().size()
                ? expression
                : new Expression.Promotion(expression, wanted, expression.span());
    }

    List<Expression> all(List<ParsedExpression> written) {
        List<Expression> checked = new ArrayList<>(written.size());
        for (ParsedExpression parsed : written) {
            checked.add(check(parsed));
        }
        return checked;
    }

    /** Returns what is added to the target. */
    Expression amount(ParsedExpression parsed) {
        Expression amount = check(parsed);
        return amount.type().isReal() ? amount : require(amount, Type.REAL, "what is added to the target");
    }

    /** Returns a condition. Older programs test reals as well as ints. */
    Expression condition(ParsedExpression parsed) {
        Expression condition = check(parsed);
        if (condition.type().equals(Type.REAL)) {
            leniency.oldSpelling(condition.span(), "a real x as a condition", "x != 0");
        }
        return condition.type().isScalar() ? condition : require(condition, Type.INT, "a condition");
    }

    Expression.Conditional conditional(List<ParsedExpression> operands, Span span) {
        Expression condition = condition(operands.get(0));
        List<Expression> sides = all(operands.subList(1, 3));
        Type type = commonType(sides, "the two sides of a condition");
        return new Expression.Conditional(
                condition, promoted(sides.get(0), type), promoted(sides.get(1), type), type, span);
    }

    private static Expression.Literal literal(double value, boolean integer, Span span) {
        if (integer && value != (int) value) {
            throw new SourceException(
                    span, "this is too large for an int; write it with a decimal point to make it a real");
        }
        return new Expression.Literal(value, integer ? Type.INT : Type.REAL, span);
    }

    private Expression operation(ParsedExpression.Operation operation) {
        String sign = operation.operator().text();
        List<ParsedExpression> operands = operation.operands();
        Span span = operation.span();
        if (sign.equals("?")) {
            return conditional(operands, span);
        } else if (sign.equals("&&") || sign.equals("||")) {
            Expression one = literal(1, true, span);
            Expression zero = literal(0, true, span);
            Expression left = condition(operands.get(0));
            Expression right = new Expression.Conditional(condition(operands.get(1)), one, zero, Type.INT, span);
            return sign.equals("&&")
                    ? new Expression.Conditional(left, right, zero, Type.INT, span)
                    : new Expression.Conditional(left, one, right, Type.INT, span);
        } else if (sign.equals("-")
                && operands.size() == 1
                && operands.get(0) instanceof ParsedExpression.Numeral numeral) {
            double value = numeral.value();
            if (numeral.integer() && -value == Integer.MIN_VALUE) {
                leniency.tolerate(numeral.span(), "without its sign, this is too large for an int");
            }
            return literal(numeral.integer() ? 0 - value : -value, numeral.integer(), span);
        }
        return calls.operation(operation.operator(), all(operands), span);
    }

    private Expression call(ParsedExpression.Application application) {
        Expression call = calls.call(application);
        if (call.type().equals(Type.VOID)) {
            throw new SourceException(application.span(), application.function().text() + " returns no value");
        }
        return call;
    }

    private Expression indexed(ParsedExpression.Subscripted parsed) {
        Expression base = check(parsed.base());
        if (parsed.subscripts().size() > base.type().rank()) {
            throw new SourceException(
                    parsed.span(),
                    "too many indexes: a value of type " + base.type() + " takes "
                            + (base.type().rank() == 0
                                    ? "none"
                                    : "at most " + base.type().rank()));
        }
        List<Index> indexes = parsed.subscripts().stream().map(this::index).toList();
        Type type = selectedType(base.type(), indexes);
        if (base instanceof Expression.Indexed inner
                && inner.indexes().stream().allMatch(Index.Single.class::isInstance)) {
            return new Expression.Indexed(
                    inner.base(),
                    Stream.concat(inner.indexes().stream(), indexes.stream()).toList(),
                    type,
                    parsed.span());
        }
        return new Expression.Indexed(base, indexes, type, parsed.span());
    }

    private Index index(ParsedExpression.Subscript subscript) {
        ParsedExpression from = subscript.from();
        ParsedExpression to = subscript.to();
        if (subscript.range() || from == null) {
            return new Index.Slice(
                    from == null ? null : check(from, Type.INT, "an index"),
                    to == null ? null : check(to, Type.INT, "an index"));
        }
        Expression position = check(from);
        return position.type().equals(Type.INT.array(1))
                ? new Index.Multiple(position)
                : new Index.Single(require(position, Type.INT, "an index"));
    }

    private static Type selectedType(Type type, List<Index> indexes) {
        IntPredicate kept = axis -> axis >= indexes.size() || !(indexes.get(axis) instanceof Index.Single);
        int first = type.arrayRank();
        Type item = type.array(-first);
        if (item.rank() == 1 && !kept.test(first)) {
            item = Type.REAL;
        } else if (item.rank() == 2) {
            item = kept.test(first)
                    ? (kept.test(first + 1) ? Type.MATRIX : Type.VECTOR)
                    : (kept.test(first + 1) ? Type.ROW_VECTOR : Type.REAL);
        }
        return (type.isComplex() ? item.complex() : item)
                .array((int) IntStream.range(0, first).filter(kept).count());
    }

    private Expression stack(ParsedExpression.Listing listing) {
        List<Expression> items = all(listing.items());
        if (listing.array()) {
            if (items.isEmpty()) {
                throw new SourceException(listing.span(), "an array expression needs at least one item");
            }
            Type item = commonType(items, "the items of an array");
            return new Expression.Stack(
                    items.stream().map(each -> promoted(each, item)).toList(), item.array(1), listing.span());
        }
        boolean rows = !items.isEmpty() && items.get(0).type().realPart().equals(Type.ROW_VECTOR);
        UnaryOperator<Type> field =
                items.stream().anyMatch(item -> item.type().isComplex()) ? Type::complex : type -> type;
        Type item = field.apply(rows ? Type.ROW_VECTOR : Type.REAL);
        return new Expression.Stack(
                items.stream()
                        .map(each -> require(each, item, rows ? "a row of a matrix" : "an item of a row vector"))
                        .toList(),
                field.apply(rows ? Type.MATRIX : Type.ROW_VECTOR),
                listing.span());
    }

    private static Type commonType(List<Expression> items, String what) {
        Type common = items.get(0).type();
        for (Expression item : items) {
            Type wider = common.commonWith(item.type());
            if (wider == null) {
                throw new SourceException(
                        item.span(), what + " must have one type, but this is " + item.type() + " after " + common);
            }
            common = wider;
        }
        return common;
    }
}
