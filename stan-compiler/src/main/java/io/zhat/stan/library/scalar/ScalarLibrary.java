package io.zhat.stan.library.scalar;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.value.Value;

/** Scalar functions. */
public final class ScalarLibrary {
    private ScalarLibrary() {}

    public static void defineIn(FunctionTable table) {
        table.define("real pi()", call -> Value.of(Math.PI));
    }
}
