package io.zhat.stan.library.scalar;

import io.zhat.stan.function.FunctionTable;
import io.zhat.stan.library.univariate.Distributions;

/** Gathers the functions of scalars and the univariate distributions. */
public final class ScalarLibrary {
    private ScalarLibrary() {}

    public static void defineIn(FunctionTable table) {
        Definitions definitions = new Definitions(table);
        ScalarOperators.defineIn(definitions);
        IntegerFunctions.defineIn(definitions);
        StepFunctions.defineIn(definitions);
        ElementaryFunctions.defineIn(definitions);
        SpecialFunctions.defineIn(definitions);
        Distributions.defineIn(table);
    }
}
