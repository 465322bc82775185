package io.zhat.api;

import io.zhat.model.Bounds;
import java.io.Serializable;
import java.util.Locale;

/**
 * A number with its error.
 *
 * @param value the estimate
 * @param standardError how far from the truth it is expected to be
 */
public record Estimate(double value, double standardError) implements Serializable {
    /** Returns text such as {@code 0.2778 +/- 0.0016}, with two digits of the error. */
    @Override
    public String toString() {
        if (!Bounds.POSITIVE.contains(standardError)) {
            return value + " +/- " + standardError;
        }
        int decimals = Math.max(0, 1 - (int) Math.floor(StrictMath.log10(standardError)));
        return decimals > 12
                ? value + " +/- " + String.format(Locale.ROOT, "%.1e", standardError)
                : String.format(Locale.ROOT, "%." + decimals + "f +/- %." + decimals + "f", value, standardError);
    }
}
