package io.zhat.stan.library.functional;

import io.zhat.stan.function.FunctionTable;

/** The higher-order functions. */
public final class FunctionalLibrary {
    private FunctionalLibrary() {}

    public static void defineIn(FunctionTable table) {
        Odes.defineIn(table);
        Roots.defineIn(table);
        Integrals.defineIn(table);
        Maps.defineIn(table);
        EmbeddedLaplace.defineIn(table);
    }
}
