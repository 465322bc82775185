package io.zhat.driver;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells one model from another by its log density at a few fixed points. */
final class Fingerprint {
    private static final int POINTS = 3;

    /** Enough to find those in most models whose support is a part of the box. */
    private static final int ATTEMPTS = 50;

    /** Far above what rounding changes between releases and processors, and far below what one datum does. */
    private static final double TOLERANCE = 1e-10;

    private Fingerprint() {}

    static List<Double> of(Model model) {
        Density density = model.newDensity();
        RandomStream random = RandomStream.of(0, "fingerprint", 0);
        return Stream.generate(() -> evaluate(
                        density, random.doubles(model.dimension(), -2, 2).toArray()))
                .limit(ATTEMPTS)
                .filter(Double::isFinite)
                .limit(POINTS)
                .toList();
    }

    /** A model may well fail at a point that no run of it would visit, as between the values of a discrete parameter. */
    private static double evaluate(Density density, double[] point) {
        try {
            return density.logDensity(point);
        } catch (RuntimeException e) {
            return Double.NaN;
        }
    }

    static boolean agree(List<Double> one, List<Double> other) {
        return one.size() == other.size()
                && IntStream.range(0, one.size())
                        .allMatch(i -> Math.abs(one.get(i) - other.get(i)) <= TOLERANCE * (1 + Math.abs(one.get(i))));
    }
}
