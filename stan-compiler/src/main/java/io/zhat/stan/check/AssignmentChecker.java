package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Name;
import io.zhat.stan.syntax.ParsedExpression;
import io.zhat.stan.syntax.ParsedStatement;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Index;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks assignments: to a variable, to a part of one, or to several at once from a tuple. */
final class AssignmentChecker {
    private final Scope scope;
    private final StatementContext context;
    private final ExpressionChecker expressions;

    AssignmentChecker(Scope scope, StatementContext context, ExpressionChecker expressions) {
        this.scope = scope;
        this.context = context;
        this.expressions = expressions;
    }

    Statement check(ParsedStatement.Assignment assignment) {
        Span span = assignment.span();
        Name operator = assignment.operator();
        if (assignment.left() instanceof ParsedExpression.Variable variable
                && variable.name().equals("jacobian")
                && !scope.has("jacobian")
                && operator != null
                && operator.text().equals("+")) {
            context.require(StatementContext.Effect.JACOBIAN, "jacobian +=", span);
            return new Statement.Increment(expressions.amount(assignment.value()), true, span);
        }
        requireAssignable(assignment.left());
        Expression left = expressions.check(assignment.left());
        Expression value = expressions.check(assignment.value());
        if (operator != null && operator.text().startsWith(".") && left.type().rank() == 0) {
            expressions.leniency.tolerate(
                    operator.span(),
                    operator.text() + "= is for containers; write "
                            + operator.text().substring(1) + "=");
        }
        if (operator != null) {
            value = expressions.calls.operation(operator, List.of(left, value), span);
        }
        value = ExpressionChecker.require(
                value, left.type(), "the value of " + left.span().text());
        Statement statement =
                left instanceof Expression.Compound ? unpack(left, value, span) : assign(left, value, span);
        requireSeparate(
                statement instanceof Statement.ForEach unpacking ? Tree.children(unpacking.body()) : List.of(statement),
                left.span());
        return statement;
    }

    private void requireAssignable(ParsedExpression left) {
        switch (left.kind()) {
            case VARIABLE -> requireAssignable((ParsedExpression.Variable) left);
            case SUBSCRIPTED -> requireWithinVariable(((ParsedExpression.Subscripted) left).base());
            case FIELD -> requireWithinVariable(((ParsedExpression.Field) left).tuple());
            case TUPLE -> ((ParsedExpression.Tuple) left).fields().forEach(this::requireAssignable);
            case NUMERAL, IMAGINARY, TEXT, APPLICATION, OPERATION, LISTING -> throw notAssignable(left);
        }
    }

    private void requireWithinVariable(ParsedExpression base) {
        if (base.kind() == ParsedExpression.Kind.TUPLE) {
            throw notAssignable(base);
        }
        requireAssignable(base);
    }

    private void requireAssignable(ParsedExpression.Variable variable) {
        Scope.Entry entry = scope.find(variable);
        if (entry.fixedAs() != null || entry.section() != context.section()) {
            throw new SourceException(
                    variable.span(),
                    variable.name() + " cannot be assigned here, since it is "
                            + Objects.requireNonNullElse(
                                    entry.fixedAs(),
                                    "declared in the " + entry.section().title() + " block"));
        }
    }

    private static SourceException notAssignable(ParsedExpression left) {
        return new SourceException(left.span(), "only a variable, or a part of one, can be assigned");
    }

    /** Makes {@code (a, b) = t} into {@code for (x in {t}) { a = x.1; b = x.2; }}, which computes t once, and first. */
    private Statement unpack(Expression left, Expression value, Span span) {
        Symbol whole = scope.temporary("the right side", value.type());
        List<Statement> assignments = new ArrayList<>();
        distribute(left, new Expression.Read(whole, value.span()), span, assignments);
        return new Statement.ForEach(
                whole,
                new Expression.Stack(List.of(value), value.type().array(1), value.span()),
                new Statement.Block(List.copyOf(assignments), span),
                span);
    }

    private void distribute(Expression left, Expression value, Span span, List<Statement> assignments) {
        if (left instanceof Expression.Compound tuple) {
            for (int i = 0; i < tuple.parts().size(); i++) {
                distribute(
                        tuple.parts().get(i), ExpressionChecker.field(value, i + 1, value.span()), span, assignments);
            }
        } else {
            assignments.add(assign(left, value, span));
        }
    }

    private Statement.Assign assign(Expression left, Expression value, Span span) {
        List<Integer> fields = new ArrayList<>();
        List<List<Index>> brackets = new ArrayList<>();
        Expression part = left;
        while (!(part instanceof Expression.Read variable)) {
            if (part instanceof Expression.Field field) {
                fields.add(0, field.index());
                part = field.tuple();
            } else {
                Expression.Indexed indexed = (Expression.Indexed) part;
                if (indexed.base() instanceof Expression.Indexed) {
                    // Brackets of single indexes have been joined to those that follow them.
                    expressions.leniency.tolerate(
                            left.span(),
                            "on the left side, no index may follow a range or an array of indexes; write x[1:2, 3] in one bracket");
                }
                brackets.add(0, indexed.indexes());
                part = indexed.base();
            }
        }
        return new Statement.Assign(variable.symbol(), List.copyOf(fields), List.copyOf(brackets), value, span);
    }

    /** Refuses a left side whose meaning would depend on the order in which it is written to. */
    private void requireSeparate(List<Statement> statements, Span left) {
        List<Statement.Assign> assignments =
                statements.stream().map(Statement.Assign.class::cast).toList();
        Set<Symbol> assigned =
                assignments.stream().map(Statement.Assign::symbol).collect(Collectors.toSet());
        for (int i = 0; i < assignments.size(); i++) {
            Statement.Assign assign = assignments.get(i);
            if (assignments.subList(0, i).stream().anyMatch(earlier -> overlap(earlier, assign))) {
                throw new SourceException(
                        left,
                        "this may assign to one part of " + assign.symbol().name() + " twice");
            }
            for (Expression index : Tree.positions(
                    assign.brackets().stream().flatMap(List::stream).toList())) {
                Tree.walk(index, part -> {
                    if (part instanceof Expression.Read read && assigned.contains(read.symbol())) {
                        String fault = read.symbol().name()
                                + " is assigned here, so no index on the left may read it; compute the index first";
                        if (assignments.size() > 1) {
                            throw new SourceException(read.span(), fault);
                        }
                        expressions.leniency.tolerate(read.span(), fault);
                    }
                });
            }
        }
    }

    /** Returns whether two assignments may write to one place: as far as both go, no field or literal index tells them apart. */
    private static boolean overlap(Statement.Assign first, Statement.Assign second) {
        return first.symbol().equals(second.symbol())
                && !differ(first.fields(), second.fields())
                && !differ(literals(first), literals(second));
    }

    /** Returns each index that is a literal, and -1 for each other. */
    private static List<Integer> literals(Statement.Assign assign) {
        return assign.brackets().stream()
                .flatMap(List::stream)
                .map(index ->
                        index instanceof Index.Single single && single.position() instanceof Expression.Literal literal
                                ? (int) literal.value()
                                : -1)
                .toList();
    }

    private static boolean differ(List<Integer> first, List<Integer> second) {
        return IntStream.range(0, Math.min(first.size(), second.size()))
                .anyMatch(i ->
                        first.get(i) >= 0 && second.get(i) >= 0 && !first.get(i).equals(second.get(i)));
    }
}
