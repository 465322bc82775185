package io.zhat.stan.shard;

import io.zhat.stan.shard.Part.Position;
import io.zhat.stan.shard.Part.Role;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Index;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes statements for one side. */
final class StatementSplitter {
    private final Context context;

    StatementSplitter(Context context) {
        this.context = context;
    }

    List<Statement> split(List<Statement> statements) {
        List<Statement> written = new ArrayList<>();
        for (int i = 0; i < statements.size(); i++) {
            Statement statement = statements.get(i);
            written.add(
                    i > 0 && statement instanceof Statement.Assign assign && isOnlyValue(assign, statements, i)
                            ? defineInteger(assign)
                            : split(statement));
        }
        return written;
    }

    Statement split(Statement statement) {
        ExpressionSplitter expressions = context.expressions;
        Span span = statement.span();
        return switch (statement.kind()) {
            case DECLARE -> declare((Statement.Declare) statement);
            case ASSIGN -> assign((Statement.Assign) statement);
            case INCREMENT -> increment((Statement.Increment) statement);
            case SAMPLE -> sample((Statement.Sample) statement);
            case PERFORM ->
                new Statement.Perform(
                        (Expression.Invocation) expressions.plain(((Statement.Perform) statement).call()), span);
            case BLOCK -> new Statement.Block(split(((Statement.Block) statement).statements()), span);
            case IF -> {
                Statement.If branch = (Statement.If) statement;
                Statement ifFalse = branch.ifFalse();
                yield new Statement.If(
                        expressions.plain(branch.condition()),
                        split(branch.ifTrue()),
                        ifFalse == null ? null : split(ifFalse),
                        span);
            }
            case FOR -> loop((Statement.For) statement);
            case FOR_EACH -> loop((Statement.ForEach) statement);
            case WHILE -> {
                Statement.While loop = (Statement.While) statement;
                yield new Statement.While(expressions.plain(loop.condition()), split(loop.body()), span);
            }
            case BREAK, CONTINUE -> statement;
            case RETURN -> exit((Statement.Return) statement);
            case MESSAGE -> message((Statement.Message) statement);
        };
    }

    Statement.Declare declare(Statement.Declare declaration) {
        return declare(
                declaration, !context.inRow && declaration.symbol().type().isReal());
    }

    private Statement.Declare declare(Statement.Declare declaration, boolean mayBeColumn) {
        Symbol symbol = declaration.symbol();
        Constraint constraint = declaration.constraint();
        List<Expression> sizes = new ArrayList<>();
        for (Expression size : declaration.sizes()) {
            Part part = context.expressions.split(size);
            Position position = part.position();
            boolean firstOfItems = sizes.isEmpty()
                    && (symbol.type().arrayRank() > 0 || constraint.kind() == Constraint.Kind.ELEMENTWISE);
            if (part.isAt(Position.LAST) && firstOfItems && mayBeColumn) {
                context.columns.add(symbol);
                sizes.add(Synthetic.integer(context.side.rows, size.span()));
            } else if (position != null && !position.isConstant()) {
                throw new NotShardable(
                        declaration.span(),
                        symbol.name() + " grows with them, other than by one item of real numbers for each row");
            } else {
                sizes.add(part.requirePlain());
            }
        }
        if (!constraint.equals(Constraint.NONE)
                && (context.facts.sums.contains(symbol) || context.facts.scratch.containsKey(symbol))) {
            throw new NotShardable(declaration.span(), symbol.name() + " has a bound, and depends on all of them");
        }
        return new Statement.Declare(
                symbol,
                sizes,
                new Constraint(
                        constraint.kind(),
                        bound(symbol, constraint.lower()),
                        bound(symbol, constraint.upper()),
                        bound(symbol, constraint.offset()),
                        bound(symbol, constraint.multiplier())),
                declaration.fields().stream()
                        .map(field -> declare(field, false))
                        .toList(),
                declaration.span());
    }

    private @Nullable Expression bound(Symbol symbol, @Nullable Expression bound) {
        if (bound == null) {
            return null;
        }
        Part part = context.expressions.split(bound);
        return context.columns.contains(symbol)
                        && bound.type().rank() == symbol.type().rank()
                ? column(symbol, part)
                : part.requirePlain();
    }

    /** Returns whether this gives an integer, at its declaration, the only value that it ever has. */
    private static boolean isOnlyValue(Statement.Assign assign, List<Statement> statements, int index) {
        Symbol symbol = assign.symbol();
        return symbol.type().equals(Type.INT)
                && statements.get(index - 1) instanceof Statement.Declare declaration
                && declaration.symbol().equals(symbol)
                && statements.stream()
                        .skip(index + 1L)
                        .noneMatch(later -> new Mentions(later).assignments.containsKey(symbol));
    }

    private Statement defineInteger(Statement.Assign assign) {
        Position position = context.expressions.split(assign.value()).position();
        if (position != null) {
            context.positions.put(assign.symbol(), position);
        }
        return position != null && position.rows() != 0 ? Synthetic.nothing(assign.span()) : assign(assign);
    }

    private Statement assign(Statement.Assign assign) {
        Symbol symbol = assign.symbol();
        Span span = assign.span();
        Part value = context.expressions.split(assign.value());
        List<List<Index>> brackets = new ArrayList<>();
        if (!context.columns.contains(symbol)) {
            assign.brackets().forEach(bracket -> brackets.add(context.expressions.plain(bracket)));
            if (value.role() == Role.SUM && symbol.type().isScalar()) {
                context.facts.sums.add(symbol);
            }
            return new Statement.Assign(
                    symbol,
                    assign.fields(),
                    brackets,
                    context.facts.sums.contains(symbol) ? context.asSum(value) : value.requirePlain(),
                    span);
        }
        boolean ofOneRow = false;
        for (List<Index> bracket : assign.brackets()) {
            brackets.add(ofOneRow ? context.expressions.plain(bracket) : context.expressions.ofColumn(bracket, span));
            ofOneRow |= bracket.get(0) instanceof Index.Single;
        }
        if (context.inRow && !ofOneRow) {
            throw new NotShardable(span, "each row assigns all of " + symbol.name());
        }
        return new Statement.Assign(
                symbol, List.of(), brackets, ofOneRow ? value.requirePlain() : column(symbol, value), span);
    }

    private static Expression column(Symbol symbol, Part value) {
        if (!value.isColumn()) {
            throw new NotShardable(
                    value.expression().span(),
                    symbol.name() + " has a value for each row, and this is not made row by row");
        }
        return value.expression();
    }

    private Statement increment(Statement.Increment increment) {
        Part amount = context.expressions.split(increment.amount());
        if (context.inRow ? increment.jacobian() || !amount.isPlain() : increment.jacobian() && !amount.isPlain()) {
            throw new NotShardable(
                    increment.span(), increment.jacobian() ? "the Jacobian depends on them" : "each row adds all rows");
        }
        return new Statement.Increment(
                amount.isColumn() ? amount.expression() : context.asSum(amount),
                increment.jacobian(),
                increment.span());
    }

    private Statement sample(Statement.Sample sample) {
        Part density = context.expressions.split(sample.density());
        Statement.Truncation truncation = sample.truncation();
        boolean isOwn = (density.isPlain() && !context.inRow) == (context.side == Side.REST);
        if (truncation != null) {
            truncation = new Statement.Truncation(
                    context.expressions.optional(truncation.lower()),
                    context.expressions.optional(truncation.upper()),
                    truncation.lcdf(),
                    truncation.lccdf());
            boolean ofColumns = sample.density().arguments().stream()
                    .anyMatch(argument -> context.expressions.split(argument).isColumn());
            if (ofColumns && (density.isPlain() || sample.density().callee() instanceof Callee.User)) {
                throw new NotShardable(sample.span(), "this truncation is of all rows at once");
            }
        }
        return isOwn && density.expression() instanceof Expression.Invocation call
                ? new Statement.Sample(call, truncation, sample.span())
                : new Statement.Increment(context.asSum(density), false, sample.span());
    }

    private Statement loop(Statement.For loop) {
        Part from = context.expressions.split(loop.from());
        Part to = context.expressions.split(loop.to());
        if (from.isAt(Position.FIRST) && to.isAt(Position.LAST)) {
            context.positions.put(loop.counter(), Position.PRESENT);
            Expression one = Synthetic.integer(1, loop.span());
            return new RowLoop(context, loop.body(), loop.span())
                    .split(body -> new Statement.For(loop.counter(), one, one, body, loop.span()));
        } else if (Stream.of(from, to)
                .anyMatch(end -> end.position() != null && !end.position().isConstant())) {
            throw new NotShardable(loop.span(), "this loop goes over some of them, by their number");
        }
        return new Statement.For(
                loop.counter(), from.requirePlain(), to.requirePlain(), split(loop.body()), loop.span());
    }

    private Statement loop(Statement.ForEach loop) {
        Part container = context.expressions.split(loop.container());
        if (container.isColumn() && !container.type().equals(Type.MATRIX)) {
            return new RowLoop(context, loop.body(), loop.span())
                    .split(body -> new Statement.ForEach(loop.item(), container.expression(), body, loop.span()));
        }
        return new Statement.ForEach(loop.item(), container.requirePlain(), split(loop.body()), loop.span());
    }

    private Statement exit(Statement.Return exit) {
        Expression value = exit.value();
        if (value == null) {
            return exit;
        }
        Part part = context.expressions.split(value);
        if (context.facts.result == Role.PLAIN) {
            context.facts.result = part.role();
        }
        Role result = context.facts.result;
        if (result == Role.COLUMN && !part.isColumn()) {
            throw new NotShardable(exit.span(), "this function gives a value for each row, but not here");
        }
        return new Statement.Return(result == Role.SUM ? context.asSum(part) : part.expression(), exit.span());
    }

    private Statement message(Statement.Message message) {
        if (message.severity() == Statement.Severity.PRINT) {
            if (context.inRow) {
                throw new NotShardable(message.span(), "this prints for each row");
            } else if (context.side == Side.TERM) {
                return Synthetic.nothing(message.span());
            }
        }
        List<Statement.Part> parts = message.parts().stream()
                .map(part -> new Statement.Part(part.text(), context.expressions.optional(part.value())))
                .toList();
        return new Statement.Message(message.severity(), parts, message.span());
    }
}
