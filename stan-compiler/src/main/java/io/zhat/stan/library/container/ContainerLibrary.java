package io.zhat.stan.library.container;

import io.zhat.stan.function.FunctionTable;

/** Functions of arrays, vectors and matrices. */
public final class ContainerLibrary {
    private ContainerLibrary() {}

    public static void defineIn(FunctionTable table) {
        Arithmetic.defineIn(table);
        Aggregates.defineIn(table);
        Builders.defineIn(table);
        Conversions.defineIn(table);
        Slices.defineIn(table);
        Sorting.defineIn(table);
        SpecialProducts.defineIn(table);
        LinearAlgebra.defineIn(table);
        SparseMatrices.defineIn(table);
        CovarianceFunctions.defineIn(table);
        Constraining.defineIn(table);
    }
}
