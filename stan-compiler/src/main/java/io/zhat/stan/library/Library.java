package io.zhat.stan.library;

import io.zhat.stan.function.FunctionTable;

/** Gathers the definitions of all built-in functions. */
public final class Library {
    private static final FunctionTable TABLE = gather();

    private Library() {}

    public static FunctionTable table() {
        return TABLE;
    }

    private static FunctionTable gather() {
        FunctionTable table = new FunctionTable();
        io.zhat.stan.library.scalar.ScalarLibrary.defineIn(table);
        io.zhat.stan.library.container.ContainerLibrary.defineIn(table);
        return table;
    }
}
