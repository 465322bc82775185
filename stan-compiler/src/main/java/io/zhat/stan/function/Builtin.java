package io.zhat.stan.function;

import io.zhat.stan.value.Value;

/** The body of a built-in function. It throws a {@link io.zhat.stan.graph.Rejection} for invalid arguments. */
@FunctionalInterface
public interface Builtin {
    Value apply(Call call);
}
