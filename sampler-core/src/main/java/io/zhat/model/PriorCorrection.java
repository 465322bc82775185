package io.zhat.model;

import io.zhat.Internal;
import java.io.Serializable;

/**
 * The constant that a prior lacks because a bound, an ordering or a flat density leaves it unnormalised. A half-normal
 * prior that is written as a normal one lacks log 2.
 *
 * @param value what must be added to log Z to make it the evidence
 * @param se the standard error of a constant that was found by simulation, and otherwise 0
 */
@Internal
public record PriorCorrection(double value, double se) implements Serializable {
    /** The code of the warnings that the correction answers. */
    public static final String WARNING = "truncated_prior";
}
