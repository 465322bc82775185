package io.zhat.stan.eval;

import io.zhat.stan.graph.NotKnown;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.transform.Transform;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.value.Value;
import java.util.function.Supplier;

/** Applies the constraints of declarations, and places their faults there. */
final class Constraints {
    private Constraints() {}

    /** Requires that a variable in the frame meets its constraints. */
    static void check(Statement.Declare declaration, Machine machine, Frame frame) {
        if (isConstrained(declaration)) {
            Value value = frame.get(declaration.symbol());
            for (SizedVariable.Piece piece :
                    SizedVariable.of(declaration, machine.expressions, frame).pieces()) {
                check(piece, piece.within(value), machine, frame);
            }
        }
    }

    static void check(SizedVariable.Piece piece, Value value, Machine machine, Frame frame) {
        machine.enter(piece.declaration.span());
        try {
            transform(piece, machine, frame).check(piece.name(), value);
        } catch (Rejection rejection) {
            throw Fault.at(piece.declaration.span(), rejection);
        }
    }

    static Transform transform(SizedVariable.Piece piece, Machine machine, Frame frame) {
        Expressions expressions = machine.expressions;
        Constraint constraint = piece.declaration.constraint();
        try {
            return Transform.of(
                    piece.declaration.symbol().type(),
                    constraint.kind(),
                    piece.shape,
                    expressions.optional(constraint.lower(), frame),
                    expressions.optional(constraint.upper(), frame),
                    expressions.optional(constraint.offset(), frame),
                    expressions.optional(constraint.multiplier(), frame));
        } catch (NotKnown notKnown) {
            if (machine.regions().willRetry()) {
                throw notKnown;
            }
            throw new SourceException(
                    piece.declaration.span(),
                    "a bound of " + piece.name()
                            + " has a size that is not known from the data; assign it to a variable first");
        }
    }

    /** Runs a step whose rejection is a fault of the piece. */
    static <T> T placed(SizedVariable.Piece piece, Supplier<T> step) {
        try {
            return step.get();
        } catch (Rejection rejection) {
            throw new Fault(piece.declaration.span(), piece.name() + ": " + rejection.getMessage());
        }
    }

    private static boolean isConstrained(Statement.Declare declaration) {
        return !declaration.constraint().equals(Constraint.NONE)
                || declaration.fields().stream().anyMatch(Constraints::isConstrained);
    }
}
