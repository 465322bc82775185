package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.syntax.Name;
import io.zhat.stan.syntax.ParsedExpression;
import io.zhat.stan.syntax.ParsedStatement;
import io.zhat.stan.syntax.ProgramBlock;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks declarations, and brings their variables into scope. */
final class DeclarationChecker {
    private final Scope scope;
    private final ProgramBlock section;
    private final ExpressionChecker expressions;

    DeclarationChecker(Scope scope, ProgramBlock section, ExpressionChecker expressions) {
        this.scope = scope;
        this.section = section;
        this.expressions = expressions;
    }

    /** Returns the declaration, and the assignment of its initial value if it has one. */
    List<Statement> check(ParsedStatement.Declaration declaration, boolean local) {
        Name name = declaration.name();
        Type type = declaration.type();
        ParsedExpression initial = declaration.initial();
        if (local
                && (declaration.constraint() != Constraint.Kind.ELEMENTWISE
                        || !declaration.bounds().isEmpty())) {
            throw new SourceException(
                    declaration.span(), name.text() + " is a local variable, and can have no constraint");
        } else if (!local
                && type.base() == Type.Base.INT
                && (section == ProgramBlock.PARAMETERS || section == ProgramBlock.TRANSFORMED_PARAMETERS)) {
            throw new SourceException(
                    declaration.span(),
                    name.text() + " cannot hold integers, since " + section.title() + " must be continuous");
        } else if (initial != null && (section == ProgramBlock.DATA || section == ProgramBlock.PARAMETERS)) {
            throw new SourceException(
                    initial.span(),
                    "a variable of the " + section.title() + " block cannot be given a value here; use transformed "
                            + section.title());
        }
        List<Expression> sizes = declaration.sizes().stream()
                .map(size -> expressions.check(size, Type.INT, "a size"))
                .toList();
        if (!local && section.compareTo(ProgramBlock.PARAMETERS) >= 0) {
            sizes.forEach(size -> Tree.walk(size, this::requireFixed));
        }
        Constraint constraint = new Constraint(
                declaration.constraint(),
                bound(declaration, "lower"),
                bound(declaration, "upper"),
                bound(declaration, "offset"),
                bound(declaration, "multiplier"));
        Symbol symbol = scope.declare(name, type, section, null);
        Expression value = initial == null ? null : expressions.check(initial, type, "the value of " + name.text());
        Statement declare = new Statement.Declare(symbol, sizes, constraint, declaration.span());
        return value == null
                ? List.of(declare)
                : List.of(declare, new Statement.Assign(symbol, List.of(), value, declaration.span()));
    }

    /** Every draw must have the same columns. */
    private void requireFixed(Expression part) {
        boolean varies = part instanceof Expression.Read read
                ? scope.find(new ParsedExpression.Variable(read.symbol().name(), read.span()))
                                .section()
                                .compareTo(ProgramBlock.PARAMETERS)
                        >= 0
                : part instanceof Expression.Target
                        || (part instanceof Expression.Invocation call
                                && call.callee().name().endsWith("_rng"));
        if (varies) {
            throw new SourceException(
                    part.span(), "the size of a variable of the " + section.title() + " block may depend only on data");
        }
    }

    private @Nullable Expression bound(ParsedStatement.Declaration declaration, String word) {
        ParsedExpression parsed = declaration.bounds().get(word);
        if (parsed == null) {
            return null;
        }
        Expression bound = expressions.check(parsed);
        Type type = declaration.type();
        Type item = new Type(type.base(), 0);
        return bound.type().isScalar() || item.isAssignableFrom(bound.type())
                ? bound
                : ExpressionChecker.require(
                        bound,
                        type,
                        "unless it is a scalar, the " + word + " of "
                                + declaration.name().text());
    }
}
