package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Name;
import io.zhat.stan.syntax.ParsedExpression;
import io.zhat.stan.syntax.ParsedStatement;
import io.zhat.stan.syntax.ProgramBlock;
import io.zhat.stan.syntax.SizedType;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Symbol;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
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
        Type type = declaration.type().type();
        Span span = declaration.span();
        ParsedExpression initial = declaration.initial();
        if (initial != null && (section == ProgramBlock.DATA || section == ProgramBlock.PARAMETERS)) {
            throw new SourceException(
                    initial.span(),
                    "a variable of the " + section.title() + " block cannot be given a value here; use transformed "
                            + section.title());
        }
        // The sizes and bounds come first, since they may not see the variable.
        Statement.Declare declare = declare(name.text(), declaration.type(), local, span);
        Symbol symbol = scope.declare(name, type, section, null);
        return initial == null
                ? List.of(declare)
                : List.of(
                        declare,
                        new Statement.Assign(
                                symbol,
                                List.of(),
                                List.of(),
                                expressions.check(initial, type, "the value of " + name.text()),
                                span));
    }

    private Statement.Declare declare(String name, SizedType written, boolean local, Span span) {
        if (local
                && (written.constraint() != Constraint.Kind.ELEMENTWISE
                        || !written.bounds().isEmpty())) {
            throw new SourceException(span, name + " is a local variable, and can have no constraint");
        } else if (!local
                && written.type().base() == Type.Base.INT
                && (section == ProgramBlock.PARAMETERS || section == ProgramBlock.TRANSFORMED_PARAMETERS)) {
            throw new SourceException(
                    span, name + " cannot hold integers, since " + section.title() + " must be continuous");
        }
        List<Expression> sizes = written.sizes().stream()
                .map(size -> expressions.check(size, Type.INT, "a size"))
                .toList();
        if (!local && section.compareTo(ProgramBlock.PARAMETERS) >= 0) {
            sizes.forEach(size -> Tree.walk(size, this::requireFixed));
        }
        Constraint constraint = new Constraint(
                written.constraint(),
                bound(name, written, "lower"),
                bound(name, written, "upper"),
                bound(name, written, "offset"),
                bound(name, written, "multiplier"));
        List<Statement.Declare> fields = new ArrayList<>();
        for (SizedType field : written.fields()) {
            fields.add(declare(name + "." + (fields.size() + 1), field, local, span));
        }
        return new Statement.Declare(
                new Symbol(name, written.type(), scope.slots()), sizes, constraint, List.copyOf(fields), span);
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

    private @Nullable Expression bound(String name, SizedType written, String word) {
        ParsedExpression parsed = written.bounds().get(word);
        if (parsed == null) {
            return null;
        }
        Expression bound = expressions.check(parsed);
        Type type = written.type();
        String role = "the " + word + " of " + name;
        if (bound.type().isScalar()) {
            if (type.base() == Type.Base.INT && bound.type().equals(Type.REAL)) {
                expressions.leniency.tolerate(bound.span(), role + " must be int, but this is real");
            }
            return ExpressionChecker.require(bound, Type.REAL, role);
        }
        return new Type(type.base(), 0).isAssignableFrom(bound.type())
                ? bound
                : ExpressionChecker.require(bound, type, "unless it is a scalar, " + role);
    }
}
