package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Name;
import io.zhat.stan.syntax.ParsedExpression;
import io.zhat.stan.syntax.ParsedStatement;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Types calls, operators and the distributions of {@code ~} statements. */
final class CallChecker {
    private static final Pattern CONDITIONED = Pattern.compile(".*_(lu?p[dm]f|lc?cdf|cdf)");

    private final Scope scope;
    private final StatementContext context;
    private final Overloads overloads;
    private final ExpressionChecker expressions;

    CallChecker(Scope scope, StatementContext context, Overloads overloads, ExpressionChecker expressions) {
        this.scope = scope;
        this.context = context;
        this.overloads = overloads;
        this.expressions = expressions;
    }

    /** Returns a call, whose type may be void. */
    Expression call(ParsedExpression.Application call) {
        String written = call.function().text();
        Span span = call.function().span();
        List<ParsedExpression> operands = call.arguments();
        if (operands.isEmpty() && (written.equals("target") || written.equals("get_lp"))) {
            if (written.equals("get_lp")) {
                overloads.leniency.oldSpelling(span, "get_lp()", "target()");
            }
            context.require(StatementContext.Effect.TARGET, "target()", span);
            return new Expression.Target(call.span());
        } else if (written.equals("if_else") && operands.size() == 3 && !overloads.isUsers(written)) {
            overloads.leniency.oldSpelling(span, "if_else(c, a, b)", "c ? a : b");
            Expression.Conditional choice = expressions.conditional(operands, call.span());
            return new Expression.Conditional(
                    choice.condition(),
                    choice.ifTrue(),
                    choice.ifFalse(),
                    choice.type().promoted(),
                    call.span());
        }
        String name = overloads.presentName(call.function());
        overloads.requireKnown(name, span);
        if (scope.has(written) && !overloads.isBuiltIn(name)) {
            overloads.leniency.tolerate(span, written + " is a variable here, which hides the function of that name");
        }
        checkBar(call);
        checkPlace(written, span);
        if (!overloads.functionPositions(name).isEmpty()) {
            return higherOrder(name, operands, span, call.span());
        }
        List<Expression> arguments = expressions.all(operands);
        Overloads.Choice choice = overloads.choose(name, typesOf(arguments), span);
        if (name.equals("falling_factorial")
                && !overloads.isUsers(name)
                && arguments.get(1).type().base() != Type.Base.INT) {
            overloads.leniency.tolerate(span, "the second argument of falling_factorial must be an int");
        }
        if (choice.callee() instanceof Callee.User user && !context.allows(StatementContext.Effect.JACOBIAN)) {
            overloads.jacobianCalls.forbid(user, span);
        }
        // Unlike abs, fabs gives a real for an int, which matters to a division.
        return invocation(
                written.equals("fabs")
                        ? new Overloads.Choice(choice.callee(), choice.result().promoted())
                        : choice,
                arguments,
                call.span());
    }

    Expression operation(Name operator, List<Expression> operands, Span span) {
        String sign = operator.text();
        List<Type> types = typesOf(operands);
        Overloads.Choice choice = overloads
                .find(sign.equals("'") ? "transpose" : "operator" + sign, types, span)
                .orElseThrow(() -> new SourceException(
                        operator.span(),
                        "the operator " + sign + " cannot take " + Overloads.describe(types) + advice(sign, types)));
        return invocation(choice, operands, span);
    }

    Statement.Sample sample(ParsedStatement.Tilde tilde) {
        if (tilde.distribution().bar()) {
            throw new SourceException(tilde.distribution().span(), "the arguments after a ~ are separated by commas");
        }
        Expression.Invocation density = density(tilde);
        return new Statement.Sample(
                density,
                tilde.lower() == null && tilde.upper() == null ? null : truncation(tilde, density),
                tilde.span());
    }

    private Expression.Invocation density(ParsedStatement.Tilde tilde) {
        Span span = tilde.distribution().function().span();
        List<String> names = overloads.densitiesOf(tilde.distribution().function());
        List<ParsedExpression> operands = new ArrayList<>(List.of(tilde.observed()));
        operands.addAll(tilde.distribution().arguments());
        if (!overloads.functionPositions(names.get(0)).isEmpty()) {
            return higherOrder(names.get(0), operands, span, tilde.span());
        }
        List<Expression> arguments = expressions.all(operands);
        List<Type> types = typesOf(arguments);
        Overloads.Choice choice = firstFit(names, types, span)
                .filter(found -> found.result().isScalar())
                .orElseThrow(() -> overloads.mismatch(names.get(0), types, span));
        return invocation(choice, arguments, tilde.span());
    }

    /** Types a call in which some operands are the names of the user's functions. */
    private Expression.Invocation higherOrder(String name, List<ParsedExpression> operands, Span nameSpan, Span span) {
        List<ParsedExpression.Variable> functions = new ArrayList<>();
        List<Integer> positions = overloads.functionPositions(name);
        for (int position : positions) {
            if (position >= operands.size() || !(operands.get(position) instanceof ParsedExpression.Variable passed)) {
                throw new SourceException(
                        span, "argument " + (position + 1) + " of " + name + " must be the name of a function");
            }
            if (!Overloads.normalised(passed.name()).equals(passed.name())) {
                tolerateMisplaced(passed.name(), passed.span());
            }
            functions.add(passed);
        }
        List<Expression> arguments = expressions.all(IntStream.range(0, operands.size())
                .filter(i -> !positions.contains(i))
                .mapToObj(operands::get)
                .toList());
        return invocation(overloads.chooseHigherOrder(name, functions, typesOf(arguments), nameSpan), arguments, span);
    }

    private Statement.Truncation truncation(ParsedStatement.Tilde tilde, Expression.Invocation density) {
        List<Type> types = new ArrayList<>(typesOf(density.arguments()));
        if (!types.get(0).isReal()) {
            throw new SourceException(
                    tilde.observed().span(), "only ints and reals can be truncated, but this is " + types.get(0));
        }
        if (density.callee() instanceof Callee.BuiltIn) {
            types.replaceAll(type -> type.base() == Type.Base.INT ? Type.INT : Type.REAL);
        }
        Type boundType = density.callee().name().endsWith("_lpmf") ? Type.INT : Type.REAL;
        types.set(0, boundType);
        ParsedExpression lowerBound = tilde.lower();
        ParsedExpression upperBound = tilde.upper();
        Expression lower =
                lowerBound == null ? null : expressions.check(lowerBound, boundType, "a bound of this truncation");
        Expression upper =
                upperBound == null ? null : expressions.check(upperBound, boundType, "a bound of this truncation");
        Name distribution = tilde.distribution().function();
        Callee lcdf = upper == null ? null : tail(distribution, "_lcdf", "_cdf_log", types);
        Callee lccdf = lower == null ? null : tail(distribution, "_lccdf", "_ccdf_log", types);
        if ((upper == null ? lccdf : lcdf) == null) {
            throw new SourceException(
                    distribution.span(),
                    "this truncation needs a function " + distribution.text() + (upper == null ? "_lccdf" : "_lcdf")
                            + Overloads.describe(types) + ", and there is none");
        }
        return new Statement.Truncation(lower, upper, lcdf, lccdf);
    }

    private @Nullable Callee tail(Name distribution, String suffix, String oldSuffix, List<Type> types) {
        return firstFit(
                        List.of(distribution.text() + suffix, distribution.text() + oldSuffix),
                        types,
                        distribution.span())
                .filter(found -> found.result().isScalar())
                .map(Overloads.Choice::callee)
                .orElse(null);
    }

    private Optional<Overloads.Choice> firstFit(List<String> names, List<Type> types, Span span) {
        return names.stream()
                .flatMap(name -> overloads.find(name, types, span).stream())
                .findFirst();
    }

    private void checkBar(ParsedExpression.Application call) {
        String name = call.function().text();
        boolean conditioned = CONDITIONED.matcher(name).matches();
        if (call.bar() && !conditioned) {
            throw new SourceException(
                    call.span(), "only the functions of a distribution take a |; " + name + " takes commas");
        } else if (conditioned && !call.bar() && call.arguments().size() > 1) {
            if (!name.endsWith("_cdf")) {
                throw new SourceException(call.span(), name + " needs a | after its first argument");
            }
            overloads.leniency.oldSpelling(call.span(), "d_cdf(y, ...)", "d_cdf(y | ...)");
        }
    }

    private void checkPlace(String name, Span span) {
        if (name.endsWith("_rng")) {
            context.require(StatementContext.Effect.RANDOM, name, span);
        } else if (name.endsWith("_lp")) {
            context.require(StatementContext.Effect.TARGET, name, span);
        } else if (!Overloads.normalised(name).equals(name)) {
            if (!context.allows(StatementContext.Effect.INCREMENT)) {
                context.require(StatementContext.Effect.UNNORMALISED, name, span);
            }
            tolerateMisplaced(name, span);
        } else if (name.endsWith("_jacobian") && !overloads.isUsers(name)) {
            // JacobianCalls judges the user's own.
            context.require(StatementContext.Effect.JACOBIAN, name, span);
        }
    }

    private static String advice(String sign, List<Type> types) {
        if (types.stream().anyMatch(Type::isTuple)) {
            return "; tuples have no arithmetic";
        } else if (types.stream().anyMatch(type -> type.arrayRank() > 0)) {
            return "; arrays have no arithmetic, so use to_vector or a loop";
        }
        boolean elementwise = Set.of("*", "/").contains(sign) && types.stream().anyMatch(type -> type.rank() > 0);
        return elementwise ? "; did you mean ." + sign + ", which works element by element?" : "";
    }

    private static Expression.Invocation invocation(Overloads.Choice choice, List<Expression> arguments, Span span) {
        return new Expression.Invocation(choice.callee(), List.copyOf(arguments), choice.result(), span);
    }

    private static List<Type> typesOf(List<Expression> expressions) {
        return expressions.stream().map(Expression::type).toList();
    }

    private void tolerateMisplaced(String unnormalised, Span span) {
        if (!context.allows(StatementContext.Effect.UNNORMALISED)) {
            overloads.leniency.tolerate(
                    span, StatementContext.misplaced(StatementContext.Effect.UNNORMALISED, unnormalised));
        }
    }
}
