package io.zhat.laplace;

import io.zhat.derivative.Coordinates;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Warning;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says why a search's summit has no normal approximation. */
final class Faults {
    private static final int NAMED = 5;
    private static final String ADVICE = " Sample the model, and use another method for its evidence.";

    private Faults() {}

    /** Returns the coordinates along which the density stays level or rises all the way to one bound. */
    static int[] onBound(Climb climb, Density with, Density without) {
        double[] summit = climb.summit();
        double logJacobian = with.logDensity(summit) - climb.height();
        double slack = 1e-6 + 1e3 * Math.ulp(climb.height());
        return IntStream.range(0, summit.length)
                .filter(i -> {
                    double inward = climb.inner()[i] - summit[i];
                    double height = Peak.shifted(without, summit, i, inward);
                    double gain = Peak.shifted(with, summit, i, inward) - height - logJacobian;
                    double beyond = Peak.shifted(without, summit, i, -Math.copySign(3, inward));
                    // Beyond 30 or so, a value has rounded to its bound and the density may say anything.
                    return gain > 2 && (beyond >= climb.height() - slack || Math.abs(summit[i]) > 30);
                })
                .toArray();
    }

    static Warning bound(Model model, int[] coordinates) {
        return new Warning(
                "mode_on_bound",
                "The density is highest on a bound of " + names(model, coordinates)
                        + ", so there is no normal approximation at the mode, and no sd. Where log Z is given, it is"
                        + " that of the approximation on the unconstrained scale." + ADVICE,
                true);
    }

    static Warning rival(Model model, Peak other) {
        return new Warning(
                "multiple_modes",
                "There is another mode, at " + Coordinates.describe(model, other.point)
                        + ". The approximation describes only the highest: use the method smc.",
                true);
    }

    static Warning of(Model model, Peak peak) {
        String names = names(model, peak.culprits);
        String place = Coordinates.describe(model, peak.point);
        return switch (peak.shape) {
            case FLAT ->
                new Warning(
                        "flat_direction",
                        "The density has no curvature in a direction that moves " + names
                                + ", so neither the data nor a prior pins it down at the mode and there is no normal"
                                + " approximation. Add a prior, or remove the redundant parameter.",
                        true);
            case SHARP ->
                new Warning(
                        "not_smooth",
                        "The density has a kink or an edge in " + names + " at " + place
                                + ", so there is no normal approximation. If it ends there, declare the bound."
                                + ADVICE,
                        true);
            default ->
                new Warning(
                        "no_mode",
                        "No mode was found: the density still rose where the search ended, at " + place
                                + ". It may have no maximum, as in a hierarchy whose scale can shrink to zero."
                                + ADVICE,
                        true);
        };
    }

    private static String names(Model model, int[] coordinates) {
        if (coordinates.length == 0) {
            return "the parameters";
        }
        String more = coordinates.length > NAMED ? " and " + (coordinates.length - NAMED) + " more" : "";
        return Arrays.stream(coordinates)
                .limit(NAMED)
                .mapToObj(i -> Coordinates.name(model, i))
                .distinct()
                .collect(Collectors.joining(", ", "", more));
    }
}
