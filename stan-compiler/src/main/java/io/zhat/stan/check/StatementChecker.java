package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Name;
import io.zhat.stan.syntax.ParsedExpression;
import io.zhat.stan.syntax.ParsedProgram;
import io.zhat.stan.syntax.ParsedStatement;
import io.zhat.stan.syntax.ProgramBlock;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.tree.UserFunction;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Checks the statements of one block or function. */
final class StatementChecker {
    private final Scope scope;
    private final StatementContext context;
    private final ExpressionChecker expressions;
    private final DeclarationChecker declarations;
    private final AssignmentChecker assignments;
    private int loops;

    StatementChecker(Scope scope, StatementContext context, Overloads overloads) {
        this.scope = scope;
        this.context = context;
        expressions = new ExpressionChecker(scope, context, overloads);
        declarations = new DeclarationChecker(scope, context.section(), expressions);
        assignments = new AssignmentChecker(scope, context, expressions);
    }

    List<Statement> section(List<ParsedStatement> written) {
        ProgramBlock section = context.section();
        for (ParsedStatement parsed : written) {
            if ((section == ProgramBlock.DATA || section == ProgramBlock.PARAMETERS)
                    && !(parsed instanceof ParsedStatement.Declaration)) {
                throw new SourceException(parsed.span(), "the " + section.title() + " block holds only declarations");
            }
        }
        return sequence(written, section == ProgramBlock.MODEL);
    }

    UserFunction function(ParsedProgram.Definition definition) {
        Name name = definition.name();
        List<Symbol> arguments = definition.arguments().stream()
                .map(argument -> scope.declare(
                        argument.name(), argument.type(), context.section(), "an argument of the function"))
                .toList();
        Statement body = check(Objects.requireNonNull(definition.body()));
        if (!definition.result().equals(Type.VOID) && !ends(body)) {
            String fault = name.text() + " may reach its end without returning a value";
            if (!ends(body, loop -> Tree.contains(loop, Statement.Return.class::isInstance))) {
                throw new SourceException(name.span(), fault);
            }
            expressions.leniency.tolerate(name.span(), fault);
        }
        return new UserFunction(name.text(), definition.result(), arguments, body, scope.slots(), name.span());
    }

    private List<Statement> sequence(List<ParsedStatement> written, boolean local) {
        List<Statement> statements = new ArrayList<>();
        for (ParsedStatement parsed : written) {
            if (parsed instanceof ParsedStatement.Declaration declaration) {
                statements.addAll(declarations.check(declaration, local));
            } else {
                statements.add(check(parsed));
            }
        }
        return statements;
    }

    private Statement check(ParsedStatement parsed) {
        return switch (parsed.kind()) {
            case DECLARATION -> block(List.of(parsed), parsed.span());
            case ASSIGNMENT -> assignments.check((ParsedStatement.Assignment) parsed);
            case TARGET_INCREMENT -> increment((ParsedStatement.TargetIncrement) parsed);
            case TILDE -> sample((ParsedStatement.Tilde) parsed);
            case PERFORM -> perform((ParsedStatement.Perform) parsed);
            case BRACES -> block(((ParsedStatement.Braces) parsed).statements(), parsed.span());
            case IF -> branch((ParsedStatement.If) parsed);
            case FOR -> scope.within(() -> loop((ParsedStatement.For) parsed));
            case WHILE -> loop((ParsedStatement.While) parsed);
            case JUMP -> jump((ParsedStatement.Jump) parsed);
            case RETURN -> exit((ParsedStatement.Return) parsed);
            case MESSAGE -> message((ParsedStatement.Message) parsed);
        };
    }

    private Statement block(List<ParsedStatement> written, Span span) {
        return new Statement.Block(scope.within(() -> sequence(written, true)), span);
    }

    private Statement increment(ParsedStatement.TargetIncrement increment) {
        context.require(StatementContext.Effect.INCREMENT, "target +=", increment.span());
        return new Statement.Increment(expressions.amount(increment.amount()), false, increment.span());
    }

    private Statement sample(ParsedStatement.Tilde tilde) {
        context.require(StatementContext.Effect.INCREMENT, "a ~ statement", tilde.span());
        return expressions.calls.sample(tilde);
    }

    private Statement perform(ParsedStatement.Perform perform) {
        if (expressions.calls.call(perform.call()) instanceof Expression.Invocation call
                && call.type().equals(Type.VOID)) {
            return new Statement.Perform(call, perform.span());
        }
        throw new SourceException(
                perform.span(),
                "the value of " + perform.call().function().text() + " is not used; assign it, or add it to target");
    }

    private Statement message(ParsedStatement.Message message) {
        return new Statement.Message(
                message.severity(), message.parts().stream().map(this::part).toList(), message.span());
    }

    private Statement branch(ParsedStatement.If branch) {
        ParsedStatement otherwise = branch.ifFalse();
        return new Statement.If(
                expressions.condition(branch.condition()),
                check(branch.ifTrue()),
                otherwise == null ? null : check(otherwise),
                branch.span());
    }

    private Statement jump(ParsedStatement.Jump jump) {
        Span span = jump.span();
        if (loops == 0) {
            throw new SourceException(span, span.text() + " may stand only in a loop");
        }
        return jump.leaves() ? new Statement.Break(span) : new Statement.Continue(span);
    }

    private Statement exit(ParsedStatement.Return exit) {
        Span span = exit.span();
        ParsedExpression value = exit.value();
        if (context.section() != ProgramBlock.FUNCTIONS) {
            throw new SourceException(span, "return may stand only in a function");
        } else if ((value == null) != context.result().equals(Type.VOID)) {
            throw new SourceException(
                    span, context.function() + " must return " + (value == null ? context.result() : "no value"));
        }
        return new Statement.Return(
                value == null
                        ? null
                        : expressions.check(value, context.result(), "the result of " + context.function()),
                span);
    }

    private Statement loop(ParsedStatement.While loop) {
        return new Statement.While(expressions.condition(loop.condition()), loopBody(loop.body()), loop.span());
    }

    private Statement loop(ParsedStatement.For loop) {
        ParsedExpression last = loop.last();
        if (last != null) {
            Expression from = expressions.check(loop.first(), Type.INT, "the start of a loop");
            Expression to = expressions.check(last, Type.INT, "the end of a loop");
            return new Statement.For(loopVariable(loop, Type.INT), from, to, loopBody(loop.body()), loop.span());
        }
        Expression container = expressions.check(loop.first());
        Type type = container.type();
        if (type.rank() == 0) {
            throw new SourceException(
                    container.span(), "a loop goes over a range such as 1:N or over a container, but this is " + type);
        }
        return new Statement.ForEach(
                loopVariable(loop, type.arrayRank() > 0 ? type.array(-1) : type.isComplex() ? Type.COMPLEX : Type.REAL),
                container,
                loopBody(loop.body()),
                loop.span());
    }

    private Symbol loopVariable(ParsedStatement.For loop, Type type) {
        return scope.declare(loop.variable(), type, context.section(), "a loop variable");
    }

    private Statement loopBody(ParsedStatement body) {
        loops++;
        Statement checked = check(body);
        loops--;
        return checked;
    }

    private Statement.Part part(ParsedExpression parsed) {
        return parsed instanceof ParsedExpression.Text text
                ? new Statement.Part(text.text(), null)
                : new Statement.Part("", expressions.check(parsed));
    }

    /** Returns whether control cannot pass the statement. As in Stan, a loop is taken to run at least once. */
    private static boolean ends(Statement statement) {
        return ends(statement, loop -> {
            Statement body = Tree.children(loop).get(0);
            return !breaks(body)
                    && (ends(body) || (isEndless(loop) && Tree.contains(body, Statement.Return.class::isInstance)));
        });
    }

    private static boolean ends(@Nullable Statement statement, Predicate<Statement> loopEnds) {
        return statement != null
                && switch (statement.kind()) {
                    case RETURN -> true;
                    case MESSAGE -> ((Statement.Message) statement).severity() != Statement.Severity.PRINT;
                    case BLOCK -> Tree.children(statement).stream().anyMatch(inner -> ends(inner, loopEnds));
                    case IF ->
                        ends(((Statement.If) statement).ifTrue(), loopEnds)
                                && ends(((Statement.If) statement).ifFalse(), loopEnds);
                    case FOR, FOR_EACH, WHILE -> loopEnds.test(statement);
                    case DECLARE, ASSIGN, INCREMENT, SAMPLE, PERFORM, BREAK, CONTINUE -> false;
                };
    }

    private static boolean isEndless(Statement loop) {
        return loop instanceof Statement.While repeated
                && repeated.condition() instanceof Expression.Literal literal
                && literal.value() != 0;
    }

    /** Returns whether a {@code break} in the statement leaves the loop around it. */
    private static boolean breaks(Statement statement) {
        return statement.kind() == Statement.Kind.BREAK
                || ((statement.kind() == Statement.Kind.BLOCK || statement.kind() == Statement.Kind.IF)
                        && Tree.children(statement).stream().anyMatch(StatementChecker::breaks));
    }
}
