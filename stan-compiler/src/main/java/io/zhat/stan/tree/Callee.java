package io.zhat.stan.tree;

import io.zhat.stan.function.Overload;
import org.jspecify.annotations.Nullable;

/** What a call runs. */
public sealed interface Callee {
    String name();

    /** A function of the library. A higher-order one comes with the user's function that it calls back. */
    record BuiltIn(Overload overload, @Nullable User callback) implements Callee {
        @Override
        public String name() {
            return overload.name();
        }
    }

    /** The function at {@code index} in {@link Program#functions()}. */
    record User(String name, int index) implements Callee {}
}
