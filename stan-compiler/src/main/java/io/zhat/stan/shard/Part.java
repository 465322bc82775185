package io.zhat.stan.shard;

import io.zhat.stan.tree.Expression;
import io.zhat.stan.value.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression as one {@link Side} computes it, with what is known of it in the whole program.
 *
 * @param position its value, if it is an integer that follows from the numbers of rows and of the present row
 */
record Part(Expression expression, Role role, @Nullable Position position) {
    enum Role {
        /** The same on both sides; within a loop over the rows, a value of the present row. */
        PLAIN,
        /** A container with one item for each row along its first axis, which depends on no other row. */
        COLUMN,
        /** A number plus a sum over rows. The rest holds the number, and the term one row's share of the sum. */
        SUM
    }

    /** The integer {@code counts * N + rows * n + offset}, where n is the present row of N. */
    record Position(long counts, long rows, long offset) {
        static final Position FIRST = new Position(0, 0, 1);
        static final Position LAST = new Position(1, 0, 0);
        static final Position PRESENT = new Position(0, 1, 0);

        Position plus(int sign, Position other) {
            return new Position(counts + sign * other.counts, rows + sign * other.rows, offset + sign * other.offset);
        }

        boolean isConstant() {
            return counts == 0 && rows == 0;
        }
    }

    Part(Expression expression, Role role) {
        this(expression, role, null);
    }

    static Part plain(Expression expression) {
        return new Part(expression, Role.PLAIN);
    }

    static List<Expression> expressions(List<Part> parts) {
        return parts.stream().map(Part::expression).toList();
    }

    boolean isPlain() {
        return role == Role.PLAIN;
    }

    boolean isColumn() {
        return role == Role.COLUMN;
    }

    boolean isAt(Position other) {
        return other.equals(position);
    }

    Type type() {
        return expression.type();
    }

    /** Returns the expression, which must be plain since its user would otherwise join the rows. */
    Expression requirePlain() {
        if (!isPlain()) {
            throw misused();
        }
        return expression;
    }

    NotShardable misused() {
        return new NotShardable(
                expression.span(),
                isColumn()
                        ? "this has a value for each row, and is used here as a whole"
                        : "this is a sum over the rows, which may only be scaled and added to the target");
    }
}
