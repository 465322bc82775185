package io.zhat.stan.library.scalar;

import io.zhat.stan.function.Signature;
import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Optional;

/** The signature of a vectorised function of two arguments, given the types of its scalar form. */
record Paired(Type result, Type first, Type second) implements Signature {
    @Override
    public Optional<Match> match(List<Type> arguments) {
        if (arguments.size() != 2 || !holds(first, arguments.get(0)) || !holds(second, arguments.get(1))) {
            return Optional.empty();
        }
        Type left = arguments.get(0);
        Type right = arguments.get(1);
        // An array of integers goes with any container that has as many axes, and takes its type.
        boolean leftYields = left.isScalar() || (left.base() == Type.Base.INT && left.rank() == right.rank());
        boolean rightYields = right.isScalar() || (right.base() == Type.Base.INT && left.rank() == right.rank());
        if (!leftYields && !rightYields && !left.equals(right)) {
            return Optional.empty();
        }
        Type shape = leftYields ? right : left;
        return Optional.of(new Match(result.equals(Type.INT) ? shape : shape.promoted(), 0));
    }

    private static boolean holds(Type element, Type argument) {
        return element.equals(Type.INT) ? argument.base() == Type.Base.INT : argument.isReal();
    }

    @Override
    public String toString() {
        return "(" + first + ", " + second + "), either or both of which may be a container of one shape";
    }
}
