package io.zhat.stan.syntax;

import java.util.Locale;

/** The blocks of a program, in the order in which they must come. */
public enum ProgramBlock {
    FUNCTIONS,
    DATA,
    TRANSFORMED_DATA,
    PARAMETERS,
    TRANSFORMED_PARAMETERS,
    MODEL,
    GENERATED_QUANTITIES;

    /** Returns the words that open the block. */
    public String title() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
