package io.zhat.stan.syntax;

import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement as it was written. */
public sealed interface Clause {
    Span span();

    /**
     * One variable of a declaration.
     *
     * @param sizes those of the array, then one for each axis of the vector or matrix
     * @param bounds by their words: lower, upper, offset, multiplier
     */
    record Declaration(
            Name name,
            Type type,
            Constraint.Kind kind,
            List<Term> sizes,
            Map<String, Term> bounds,
            @Nullable Term initial,
            Span span)
            implements Clause {}

    /** An assignment, whose {@code operator} is the {@code +} of {@code +=}, or null for a plain one. */
    record Assignment(Term left, @Nullable Name operator, Term value, Span span) implements Clause {}

    record TargetIncrement(Term amount, Span span) implements Clause {}

    /** {@code observed ~ distribution(...) T[lower, upper]}. */
    record Tilde(
            Term observed,
            Term.Application distribution,
            @Nullable Term lower,
            @Nullable Term upper,
            Span span) implements Clause {}

    record Perform(Term.Application call, Span span) implements Clause {}

    record Braces(List<Clause> clauses, Span span) implements Clause {}

    record If(Term condition, Clause ifTrue, @Nullable Clause ifFalse, Span span) implements Clause {}

    /** A loop from {@code first} to {@code last}, or with no {@code last} over the container {@code first}. */
    record For(Name variable, Term first, @Nullable Term last, Clause body, Span span) implements Clause {}

    record While(Term condition, Clause body, Span span) implements Clause {}

    /** {@code break} if {@code leaves}, and otherwise {@code continue}. */
    record Jump(boolean leaves, Span span) implements Clause {}

    record Return(@Nullable Term value, Span span) implements Clause {}

    record Message(Statement.Severity severity, List<Term> parts, Span span) implements Clause {}
}
