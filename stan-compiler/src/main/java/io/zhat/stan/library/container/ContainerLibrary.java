package io.zhat.stan.library.container;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.value.Value;

/** Functions of arrays, vectors and matrices. */
public final class ContainerLibrary {
    private ContainerLibrary() {}

    public static void defineIn(FunctionTable table) {
        table.define(
                "int rows(vector); int rows(matrix)",
                call -> Value.of(call.value(0).rows()));
    }
}
