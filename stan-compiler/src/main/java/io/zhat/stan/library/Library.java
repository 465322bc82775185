package io.zhat.stan.library;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.library.complex.ComplexLibrary;
import io.zhat.stan.library.container.ContainerLibrary;
import io.zhat.stan.library.functional.FunctionalLibrary;
import io.zhat.stan.library.multivariate.MultivariateLibrary;
import io.zhat.stan.library.scalar.ScalarLibrary;

/** Gathers the definitions of all built-in functions. */
public final class Library {
    private static final FunctionTable TABLE = gather();

    private Library() {}

    public static FunctionTable table() {
        return TABLE;
    }

    private static FunctionTable gather() {
        FunctionTable table = new FunctionTable();
        ScalarLibrary.defineIn(table);
        ContainerLibrary.defineIn(table);
        MultivariateLibrary.defineIn(table);
        FunctionalLibrary.defineIn(table);
        ComplexLibrary.defineIn(table);
        return table;
    }
}
