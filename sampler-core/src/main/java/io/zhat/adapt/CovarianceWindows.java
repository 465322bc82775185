package io.zhat.adapt;

import io.zhat.linalg.Cholesky;
import io.zhat.linalg.RunningCovariance;
import io.zhat.model.BadInputException;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;
import java.util.Optional;

/** Learns a metric from draws alone, for kernels without gradients, in windows that double in length. */
public final class CovarianceWindows implements Warmup {
    /** Above this, a default warm-up has too few draws to show correlations, and each step would cost d^2. */
    private static final int MOST_DENSE_BY_DEFAULT = 100;
    /** Fewer draws than this, or than three autocorrelation times, understate the spread. */
    private static final int SHORTEST_WINDOW = 15;
    /** The rest of warm-up is left for the step size. */
    private static final double SHARE = 0.85;

    private final int length;
    private final double stepSize;
    private final int dimension;
    private final boolean dense;
    private final int lastEnd;
    private final double correlationTime;
    private RunningCovariance window;
    private Metric metric;

    /**
     * Plans the windows.
     *
     * @param length the number of draws that it will be given
     * @param correlationTime roughly how many of them are worth one independent draw
     * @param stepSize is handed on as it is
     */
    public CovarianceWindows(int dimension, MetricKind kind, int length, double correlationTime, double stepSize) {
        this.length = length;
        this.stepSize = stepSize;
        this.dimension = dimension;
        this.correlationTime = correlationTime;
        dense = kind == MetricKind.DENSE || (kind != MetricKind.DIAGONAL && dimension <= MOST_DENSE_BY_DEFAULT);
        if (dense && dimension > DenseMetric.MOST_COORDINATES) {
            throw new BadInputException("a dense metric is limited to " + DenseMetric.MOST_COORDINATES
                    + " coordinates, and the model has " + dimension + "; use the diagonal metric");
        }
        lastEnd = kind == MetricKind.UNIT ? 0 : (int) (SHARE * length);
        window = newWindow();
        metric = Metric.identity(dimension);
    }

    public Metric metric() {
        return metric;
    }

    @Override
    public Tuning tuning() {
        return Tuning.of(metric, stepSize);
    }

    @Override
    public boolean update(
            int index, double[] point, double[] gradient, double logDensity, double acceptance, int steps) {
        add(index, point);
        return index + 1 >= length;
    }

    @Override
    public void suggest(double[] scales) {
        metric = Metric.diagonal(scales);
    }

    /** Takes draw number {@code index}, counted from 0, and returns whether the metric changed. */
    public boolean add(int index, double[] point) {
        if (index >= lastEnd) {
            return false;
        }
        window.add(point);
        int end = lastEnd;
        while (end > index + 1) {
            end /= 2;
        }
        if (end != index + 1 || window.weight() < Math.max(SHORTEST_WINDOW, 3 * correlationTime)) {
            return false;
        }
        Optional<Metric> fitted = fit();
        metric = fitted.orElse(metric);
        window = newWindow();
        return fitted.isPresent();
    }

    private Optional<Metric> fit() {
        double[] scales = new double[dimension];
        Arrays.setAll(scales, i -> Math.sqrt(window.variance(i)));
        if (!Arrays.stream(scales).allMatch(scale -> scale > 0 && Double.isFinite(scale))) {
            return Optional.empty();
        }
        if (!dense) {
            return Optional.of(Metric.diagonal(scales));
        }
        // Correlations shrink as far as the draws are too few to show them.
        double ratio = dimension * correlationTime / window.weight();
        double kept = 1 / (1 + ratio * ratio);
        double[][] covariance = window.covariance();
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < i; j++) {
                covariance[i][j] *= kept;
            }
        }
        return Cholesky.of(covariance).map(Metric::dense);
    }

    private RunningCovariance newWindow() {
        return dense ? RunningCovariance.full(dimension) : RunningCovariance.diagonal(dimension);
    }

    @Override
    public void save(StateWriter out) {
        window.write(out);
        metric.write(out);
    }

    @Override
    public void restore(StateReader in) {
        window = RunningCovariance.read(in);
        metric = Metric.read(in);
    }
}
