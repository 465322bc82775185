package io.zhat.adapt;

import io.zhat.model.BadInputException;
import java.util.Locale;
import java.util.Optional;

/** The form of the metric that warm-up learns. */
public enum MetricKind {
    /** Whichever of the others pays, for the model's size, cost and correlations. */
    AUTO,
    /** The identity: nothing is learnt. */
    UNIT,
    /** A scale for each coordinate. */
    DIAGONAL,
    /** Scales, and a correction along the directions in which they fit worst. */
    LOW_RANK,
    /** A full matrix. */
    DENSE;

    /** Returns the name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Reads one of our names, or one of CmdStan's such as {@code diag_e}. */
    public static MetricKind parse(String name) {
        return named(name)
                .orElseThrow(() ->
                        new BadInputException("metric must be auto, unit, diagonal, low-rank or dense, not " + name));
    }

    /** Does the same, and returns nothing for any other name. */
    public static Optional<MetricKind> named(String name) {
        return switch (name.toLowerCase(Locale.ROOT).replace('_', '-')) {
            case "auto" -> Optional.of(AUTO);
            case "unit", "unit-e" -> Optional.of(UNIT);
            case "diagonal", "diag", "diag-e" -> Optional.of(DIAGONAL);
            case "low-rank" -> Optional.of(LOW_RANK);
            case "dense", "dense-e" -> Optional.of(DENSE);
            default -> Optional.empty();
        };
    }
}
