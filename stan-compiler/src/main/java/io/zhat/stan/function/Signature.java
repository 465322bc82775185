package io.zhat.stan.function;

import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The argument types that an overload takes, and what it then returns. {@code toString} shows it to users. */
public interface Signature {
    /**
     * How a call fits.
     *
     * @param promotions how many steps from int to real to complex the arguments need; the overload with the fewest is chosen
     * @param callback for a higher-order function, the type that the user's function must have
     */
    record Match(Type result, int promotions, @Nullable Callback callback) {}

    /** The type of a function that is passed as an argument. */
    record Callback(Type result, List<Type> arguments) {}

    /** Returns how arguments of these types fit. For a higher-order function they leave out the function. */
    Optional<Match> match(List<Type> arguments);

    /** Returns whether the first argument in the source is the name of a user's function. */
    default boolean isHigherOrder() {
        return false;
    }
}
