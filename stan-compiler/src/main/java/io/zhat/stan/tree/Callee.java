package io.zhat.stan.tree;

import io.zhat.stan.function.Overload;
import java.util.List;

/** What a call runs. */
public sealed interface Callee {
    String name();

    /** Returns whether its name says that it draws random numbers or adds to the target. */
    default boolean hasEffect() {
        return name().endsWith("_rng") || name().endsWith("_lp") || name().endsWith("_jacobian");
    }

    /** A function of the library. A higher-order one comes with the user's functions that it calls back. */
    record BuiltIn(Overload overload, List<User> callbacks) implements Callee {
        @Override
        public String name() {
            return overload.name();
        }
    }

    /** The function at {@code index} in {@link Program#functions()}. */
    record User(String name, int index) implements Callee {}
}
