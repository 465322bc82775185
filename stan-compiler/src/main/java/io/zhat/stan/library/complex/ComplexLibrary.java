package io.zhat.stan.library.complex;

import io.zhat.stan.function.FunctionTable;

/** Gathers the functions of complex numbers. The real functions must be in the table, since many are made from those. */
public final class ComplexLibrary {
    private ComplexLibrary() {}

    public static void defineIn(FunctionTable table) {
        ComplexScalars.defineIn(table);
        ComplexForms.defineIn(table);
        Fourier.defineIn(table);
        ComplexDecompositions.defineIn(table);
    }
}
