package io.zhat.stan.function;

import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Optional;

/** The argument types that an overload takes, and what it then returns. {@code toString} shows it to users. */
public interface Signature {
    /**
     * How a call fits.
     *
     * @param promotions how many steps from int to real to complex the arguments need; the overload with the fewest is chosen
     * @param callbacks for a higher-order function, the types that the user's functions must have
     */
    record Match(Type result, int promotions, List<Callback> callbacks) {
        public Match(Type result, int promotions) {
            this(result, promotions, List.of());
        }
    }

    /** The type of a function that is passed as an argument. */
    record Callback(Type result, List<Type> arguments, boolean needsHigherDerivatives) {
        public Callback(Type result, List<Type> arguments) {
            this(result, arguments, false);
        }
    }

    /** Returns how arguments of these types fit. For a higher-order function they leave out the functions. */
    Optional<Match> match(List<Type> arguments);

    /** Returns the positions at which a call in the source names a user's function. */
    default List<Integer> functionPositions() {
        return List.of();
    }
}
