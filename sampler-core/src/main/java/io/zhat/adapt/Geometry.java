package io.zhat.adapt;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All that warm-up has learnt of the target's shape: a map that straightens it, and a metric in the map's coordinates.
 *
 * @param variances of the model's own coordinates: the metric's diagonal, or under a map those of the draws
 * @param misfit as {@link MetricFit.Scored#misfit()}; NaN if it is not known
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Geometry(TransportMap map, Metric metric, double[] variances, double misfit) {
    /** It follows the tags of the metrics, since earlier formats stored a bare metric in its place. */
    private static final int TAG = 3;
    /** Under this Fisher divergence from a normal, a metric alone is nearly perfect. */
    private static final double STRAIGHT = 1;
    /** One direction that is far wider than the metric says would add this much. */
    private static final double NEARLY_NORMAL_DIVERGENCE = 2;
    /** In a few dimensions a heavy tail adds little to the divergence. Student's t with 4 degrees has this misfit. */
    private static final double NEARLY_NORMAL_MISFIT = 0.15;
    /** The gain is a rough estimate, so it must exceed the cost by this factor. */
    private static final double MARGIN = 1.2;

    static Geometry linear(Metric metric, double misfit) {
        return new Geometry(TransportMap.IDENTITY, metric, metric.variances(), misfit);
    }

    /** Returns the geometry of the recent draws, with a map if that saves more than it costs. See {@link MetricFit#of}. */
    Geometry refitted(RecentDraws recent, MetricKind kind, double stepCost, double budget) {
        MetricFit.Scored fit = MetricFit.of(recent, variances, kind, stepCost, budget);
        Geometry linear = linear(fit.metric(), fit.misfit());
        if (kind != MetricKind.AUTO || !(linear.divergence() > STRAIGHT)) {
            return linear;
        }
        Function<TransportMap, Geometry> under = newMap -> curved(newMap, recent, stepCost + newMap.cost(), budget);
        Optional<Geometry> fresh = TransportFit.of(recent, MetricFit.SPEED * budget)
                .flatMap(scored -> Optional.of(under.apply(scored.map()))
                        .filter(curved -> curved.beats(linear, scored.gain(), stepCost)));
        // A fit can fail by chance, so the map in use stays if it has held on the new draws and still fits best.
        Optional<Geometry> kept = Optional.of(map)
                .filter(old -> !old.isIdentity())
                .map(under)
                .filter(curved -> curved.misfit < linear.misfit / 2);
        return Stream.concat(fresh.stream(), kept.stream())
                .min(Comparator.comparingDouble(Geometry::misfit))
                .orElse(linear);
    }

    private static Geometry curved(TransportMap map, RecentDraws recent, double stepCost, double budget) {
        double[] variances = recent.variances();
        double[] ones = Metric.identity(variances.length).variances();
        MetricFit.Scored fit = MetricFit.of(recent.under(map), ones, MetricKind.AUTO, stepCost, budget);
        return new Geometry(map, fit.metric(), variances, fit.misfit());
    }

    /** Beside the gain of its scale parameters, a straighter target allows longer steps and fewer of them. */
    private boolean beats(Geometry linear, double gainOfScales, double stepCost) {
        double gain = gainOfScales * Math.sqrt((1 + linear.divergence()) / (1 + divergence()));
        return misfit < linear.misfit && gain * stepCost > MARGIN * (stepCost + map.cost());
    }

    /** Returns about the Fisher divergence from a standard normal. Unlike the misfit, it is a sum over all directions. */
    double divergence() {
        return 2 * variances.length * misfit;
    }

    /** A map is never trusted so far: it is exact only for normal data, and its scales have long tails. */
    boolean isNearlyNormal() {
        return map.isIdentity() && divergence() < NEARLY_NORMAL_DIVERGENCE && misfit < NEARLY_NORMAL_MISFIT;
    }

    void write(StateWriter out) {
        out.writeInt(TAG);
        map.write(out);
        metric.write(out);
        out.writeDoubles(variances);
        out.writeDouble(misfit);
    }

    static Geometry read(StateReader in) {
        int tag = in.readInt();
        return tag == TAG
                ? new Geometry(TransportMap.read(in), Metric.read(in), in.readDoubles(), in.readDouble())
                : linear(Metric.read(tag, in), Double.NaN);
    }
}
