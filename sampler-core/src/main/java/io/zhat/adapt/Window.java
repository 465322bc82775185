package io.zhat.adapt;

import io.zhat.linalg.RunningCovariance;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The recent draws of warm-up and their gradients. It holds two segments, and forgets the older when a new one begins.
 * Variances cover all of both; the vectors themselves are kept only as far as there is room.
 */
final class Window {
    private final int dimension;
    private final int capacity;
    private final List<double[]> points = new ArrayList<>();
    private final List<double[]> gradients = new ArrayList<>();
    private Segment older;
    private Segment newer;

    private record Segment(RunningCovariance points, RunningCovariance gradients, RunningCovariance levels) {
        static Segment empty(int dimension) {
            return new Segment(
                    RunningCovariance.diagonal(dimension),
                    RunningCovariance.diagonal(dimension),
                    RunningCovariance.diagonal(1));
        }

        static Segment read(StateReader in) {
            return new Segment(RunningCovariance.read(in), RunningCovariance.read(in), RunningCovariance.read(in));
        }

        void write(StateWriter out) {
            points.write(out);
            gradients.write(out);
            levels.write(out);
        }
    }

    Window(int dimension, int capacity) {
        this.dimension = dimension;
        this.capacity = capacity;
        older = Segment.empty(dimension);
        newer = Segment.empty(dimension);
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

    void beginSegment() {
        keepLast((int) newer.levels().weight());
        older = newer;
        newer = Segment.empty(dimension);
    }

    private void keepLast(int count) {
        int surplus = Math.max(0, points.size() - count);
        points.subList(0, surplus).clear();
        gradients.subList(0, surplus).clear();
    }

    List<double[]> points() {
        return points;
    }

    List<double[]> gradients() {
        return gradients;
    }

    /** Returns how far the mean log density rose from the older segment to the newer, in the newer's spreads. */
    double drift() {
        double rise = newer.levels().mean()[0] - older.levels().mean()[0];
        return rise / Math.sqrt(newer.levels().variance(0));
    }

    /** Returns (var x / var gradient)^(1/4) for each coordinate, or the root of its fallback where that is undefined. */
    double[] scales(double[] fallbackVariances) {
        double[] ofPoints = variances(older.points(), newer.points());
        double[] ofGradients = variances(older.gradients(), newer.gradients());
        double[] scales = new double[dimension];
        for (int i = 0; i < dimension; i++) {
            double variance = Math.sqrt(ofPoints[i] / ofGradients[i]);
            scales[i] = Math.sqrt(variance > 0 && Double.isFinite(variance) ? variance : fallbackVariances[i]);
        }
        return scales;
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
        older = Segment.read(in);
        newer = Segment.read(in);
        points.addAll(in.readList(in::readDoubles));
        gradients.addAll(in.readList(in::readDoubles));
    }
}
