package io.zhat.adapt;

import io.zhat.linalg.RunningCovariance;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The recent draws of warm-up and their gradients. It holds two windows, and forgets the older when a new one begins.
 * Variances cover all of both; the vectors themselves are kept only as far as there is room.
 */
final class RecentDraws {
    /** The most by which a variance may grow in one fit. Dual averaging soon makes up for a scale five times too wide. */
    private static final double GROWTH = 30;
    /** With their gradients these take 32 MB, in memory and in each checkpoint. */
    private static final int MOST_STORED_VALUES = 2_000_000;
    /** Fewer leave too few held-out draws to confirm a direction. */
    private static final int FEWEST_STORED_DRAWS = 20;

    private final int dimension;
    private final int capacity;
    final List<double[]> points = new ArrayList<>();
    final List<double[]> gradients = new ArrayList<>();
    private WindowSums older;
    private WindowSums newer;

    private record WindowSums(RunningCovariance points, RunningCovariance gradients, RunningCovariance levels) {
        static WindowSums empty(int dimension) {
            return new WindowSums(
                    RunningCovariance.diagonal(dimension),
                    RunningCovariance.diagonal(dimension),
                    RunningCovariance.diagonal(1));
        }

        static WindowSums read(StateReader in) {
            return new WindowSums(RunningCovariance.read(in), RunningCovariance.read(in), RunningCovariance.read(in));
        }

        void write(StateWriter out) {
            points.write(out);
            gradients.write(out);
            levels.write(out);
        }
    }

    RecentDraws(int dimension, MetricKind kind) {
        this.dimension = dimension;
        int room = Math.min(WarmupSchedule.MOST_TRANSITIONS, MOST_STORED_VALUES / dimension);
        capacity = switch (kind) {
            case UNIT -> 0;
            case AUTO, DIAGONAL -> room < FEWEST_STORED_DRAWS ? 0 : room;
            case LOW_RANK, DENSE -> Math.max(room, FEWEST_STORED_DRAWS);
        };
        older = WindowSums.empty(dimension);
        newer = WindowSums.empty(dimension);
    }

    void add(double[] point, double[] gradient, double logDensity) {
        newer.points().add(point);
        newer.gradients().add(gradient);
        newer.levels().add(new double[] {logDensity});
        // A repeated draw would be found again among those held out, and flatter the fit.
        if (capacity > 0 && (points.isEmpty() || !Arrays.equals(point, points.get(points.size() - 1)))) {
            points.add(point.clone());
            gradients.add(gradient.clone());
            keepLast(capacity);
        }
    }

    /** Returns the stored draws in the coordinates of a map, as one window without log densities. */
    RecentDraws under(TransportMap map) {
        RecentDraws mapped = new RecentDraws(dimension, MetricKind.AUTO);
        double[] point = new double[dimension];
        double[] gradient = new double[dimension];
        for (int n = 0; n < points.size(); n++) {
            map.fromModel(points.get(n), point);
            map.pullBack(point, gradients.get(n), gradient);
            mapped.add(point, gradient, 0);
        }
        return mapped;
    }

    void beginWindow() {
        forgetOlder();
        older = newer;
        newer = WindowSums.empty(dimension);
    }

    void forgetOlder() {
        keepLast((int) newer.levels().weight());
        older = WindowSums.empty(dimension);
    }

    private void keepLast(int count) {
        int surplus = Math.max(0, points.size() - count);
        points.subList(0, surplus).clear();
        gradients.subList(0, surplus).clear();
    }

    /**
     * Returns how far the mean log density rose from the older window to the newer, or NaN without both. The unit is the
     * smaller of their spreads, but at least that of a normal target, since a short window shows too little.
     */
    double drift() {
        double rise = newer.levels().mean()[0] - older.levels().mean()[0];
        double variance = Math.min(older.levels().variance(0), newer.levels().variance(0));
        return rise / Math.sqrt(Math.max(variance, 0.5 * dimension));
    }

    /** Returns (1 + r) / (1 - r) for the greatest correlation r of a coordinate from draw to draw. */
    double correlationTime() {
        RunningCovariance spread = RunningCovariance.diagonal(dimension);
        points.forEach(spread::add);
        double[] jumps = new double[dimension];
        for (int n = 1; n < points.size(); n++) {
            for (int i = 0; i < dimension; i++) {
                double jump = points.get(n)[i] - points.get(n - 1)[i];
                jumps[i] += jump * jump;
            }
        }
        double correlation = IntStream.range(0, dimension)
                .mapToDouble(i -> 1 - 0.5 * jumps[i] / (points.size() * spread.variance(i)))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        return (1 + correlation) / (1 - correlation);
    }

    /** Returns (var x / var gradient)^(1/4) for each coordinate, or the root of its fallback where that is undefined. */
    double[] scales(double[] fallbackVariances) {
        double[] ofPoints = variances();
        double[] ofGradients = variances(older.gradients(), newer.gradients());
        double[] scales = new double[dimension];
        for (int i = 0; i < dimension; i++) {
            double variance = Math.sqrt(ofPoints[i] / ofGradients[i]);
            // Where the log density is nearly linear the gradient hardly varies, and the ratio means little.
            double limit = GROWTH * Math.max(fallbackVariances[i], ofPoints[i]);
            scales[i] = Math.sqrt(variance > 0 ? Math.min(variance, limit) : fallbackVariances[i]);
        }
        return scales;
    }

    double[] variances() {
        return variances(older.points(), newer.points());
    }

    private double[] variances(RunningCovariance first, RunningCovariance second) {
        RunningCovariance both = RunningCovariance.diagonal(dimension);
        both.addAll(first);
        both.addAll(second);
        return IntStream.range(0, dimension).mapToDouble(both::variance).toArray();
    }

    void save(StateWriter out) {
        older.write(out);
        newer.write(out);
        out.writeList(points, out::writeDoubles);
        out.writeList(gradients, out::writeDoubles);
    }

    void restore(StateReader in) {
        older = WindowSums.read(in);
        newer = WindowSums.read(in);
        points.addAll(in.readList(in::readDoubles));
        gradients.addAll(in.readList(in::readDoubles));
    }
}
