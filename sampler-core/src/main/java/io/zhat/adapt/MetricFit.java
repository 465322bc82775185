package io.zhat.adapt;

import io.zhat.linalg.Cholesky;
import io.zhat.linalg.Matrices;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Chooses a metric for the recent draws. Axes are fitted to the older draws and judged on the newer ones, so that noise in few
 * draws of many dimensions is not mistaken for shape. The forms then compete on their fit and their cost.
 */
final class MetricFit {
    /** An axis is kept if its variance differs from the bulk's by this factor. Less costs under 41% more steps. */
    private static final double CONTRAST = 2;
    /** Four draws to fit and two to judge: the fewest from which both have a spread. */
    private static final int FEWEST_DRAWS = 6;
    /** A weaker correlation is mostly noise, so a scale is widened at most threefold. */
    private static final double LEAST_CORRELATION = 0.1;
    /** Judging a few directions needs fewer draws than finding them. */
    private static final double HELD_OUT = 0.3;
    /** Operations in a nanosecond, on the scale of {@link io.zhat.model.Model#gradientCost()}. */
    static final double SPEED = 10;

    /**
     * A metric and how well it does.
     *
     * @param misfit as {@link SumsOfSquares#misfit()}, on draws that were held out; NaN if there were none
     */
    record Scored(Metric metric, double misfit) {}

    private final int dimension;
    private final double stepCost;
    private final double[] scales;
    private final double[][] points;
    private final double[][] gradients;

    private MetricFit(RecentDraws recent, double[] scales, int count, double stepCost) {
        this.scales = scales;
        this.stepCost = stepCost;
        dimension = scales.length;
        points = standardise(recent.points, count, i -> 1 / scales[i]);
        gradients = standardise(recent.gradients, count, i -> scales[i]);
    }

    /**
     * Fits a metric.
     *
     * @param stepCost the nanoseconds of a leapfrog step with a diagonal metric
     * @param budget the nanoseconds that the fit may take; it uses fewer draws to keep within them
     */
    static Scored of(RecentDraws recent, double[] previousVariances, MetricKind kind, double stepCost, double budget) {
        double[] scales = recent.scales(previousVariances);
        int count = recent.points.size();
        while (count > FEWEST_DRAWS && PrincipalAxes.operations(scales.length, training(count)) > SPEED * budget) {
            count--;
        }
        if (count < FEWEST_DRAWS) {
            return new Scored(Metric.diagonal(scales), Double.NaN);
        }
        return new MetricFit(recent, scales, count, stepCost).choose(kind);
    }

    private static int training(int count) {
        return count - (int) Math.ceil(HELD_OUT * count);
    }

    private Scored choose(MetricKind kind) {
        int split = training(points.length);
        double[][] testPoints = Arrays.copyOfRange(points, split, points.length);
        double[][] testGradients = Arrays.copyOfRange(gradients, split, points.length);
        SumsOfSquares total = SumsOfSquares.NONE;
        for (int i = 0; i < testPoints.length; i++) {
            total = total.plus(SumsOfSquares.of(testPoints[i], testGradients[i]));
        }
        Scored diagonal = new Scored(widenedDiagonal(), total.misfit());
        if (kind == MetricKind.DIAGONAL || dimension == 1) {
            return diagonal;
        }
        PrincipalAxes axes =
                PrincipalAxes.fit(centre(Arrays.copyOf(points, split)), centre(Arrays.copyOf(gradients, split)));
        SumsOfSquares[] spreads = Arrays.stream(axes.directions())
                .map(axis -> SumsOfSquares.of(Matrices.times(testPoints, axis), Matrices.times(testGradients, axis)))
                .toArray(SumsOfSquares[]::new);
        Scored lowRank = lowRank(axes, spreads, total, kind == MetricKind.AUTO).orElse(diagonal);
        if (kind == MetricKind.LOW_RANK || spreads.length < dimension || split <= dimension + 1) {
            return lowRank;
        }
        SumsOfSquares whitened = SumsOfSquares.NONE;
        for (int k = 0; k < dimension; k++) {
            whitened = whitened.plus(spreads[k].whitened(axes.variances()[k]));
        }
        double misfit = whitened.misfit();
        // The refit has more draws than the fit that was judged, and less of the noise, which goes as d / n.
        double expected = misfit * (1 + (double) dimension / points.length) / (1 + (double) dimension / split);
        // Two triangular products take 2 d^2 operations, as many as a correction of rank d / 4.
        boolean pays = effort(expected, dimension / 4.0)
                < effort(lowRank.misfit(), lowRank.metric().rank());
        if (kind == MetricKind.DENSE || pays) {
            return dense(PrincipalAxes.fit(points, gradients))
                    .map(metric -> new Scored(metric, misfit))
                    .orElse(lowRank);
        }
        return lowRank;
    }

    /** A rough cost of an effective draw: the number of steps grows with the misfit, and their price with the rank. */
    private double effort(double misfit, double rank) {
        return (1 + 2 * Math.sqrt(Math.max(0, misfit) / (1 - misfit))) * stepPrice(rank);
    }

    /** A step stretches two vectors, each by a dot product and a sum along every direction. */
    private double stepPrice(double rank) {
        return stepCost + 8 * dimension * rank / SPEED;
    }

    /** Keeps the axes along which the held-out draws confirm a variance far from that of the remaining bulk. */
    private Optional<Scored> lowRank(
            PrincipalAxes axes, SumsOfSquares[] spreads, SumsOfSquares total, boolean mustPay) {
        double bulk = 1;
        int[] kept = {};
        SumsOfSquares rest = total;
        // The bulk depends on the axes that are kept, and they on the bulk. A few passes bring the two to agree.
        for (int pass = 0; pass < 4; pass++) {
            double level = bulk;
            kept = IntStream.range(0, spreads.length)
                    .filter(k -> standsOut(axes.variances()[k] / level, spreads[k].variance() / level))
                    .toArray();
            rest = Arrays.stream(kept).mapToObj(k -> spreads[k]).reduce(total, SumsOfSquares::minus);
            if (kept.length == dimension || !(rest.points() > 0 && rest.gradients() > 0)) {
                rest = SumsOfSquares.NONE;
                break;
            }
            bulk = rest.variance();
        }
        if (kept.length == 0) {
            return Optional.empty();
        }
        double[] directions = new double[kept.length * dimension];
        double[] stretches = new double[kept.length];
        SumsOfSquares whitened = rest.whitened(bulk);
        for (int j = 0; j < kept.length; j++) {
            SumsOfSquares spread = spreads[kept[j]];
            System.arraycopy(axes.directions()[kept[j]], 0, directions, j * dimension, dimension);
            stretches[j] = Math.sqrt(spread.variance() / bulk);
            whitened = whitened.plus(spread.whitened(spread.variance()));
        }
        // At best, the stretches shorten a trajectory by the ratio of the widest to the narrowest.
        double mostGain = Math.max(1, StatUtils.max(stretches)) / Math.min(1, StatUtils.min(stretches));
        if (mustPay && mostGain * stepCost < stepPrice(kept.length)) {
            return Optional.empty();
        }
        double root = Math.sqrt(bulk);
        double[] bulkScales = Arrays.stream(scales).map(scale -> scale * root).toArray();
        return Optional.of(new Scored(new LowRankMetric(bulkScales, directions, stretches), whitened.misfit()));
    }

    private static boolean standsOut(double fitted, double heldOut) {
        return Double.isFinite(PortableMath.log(heldOut))
                && (Math.min(fitted, heldOut) > CONTRAST || Math.max(fitted, heldOut) < 1 / CONTRAST);
    }

    /** Where draws and gradients are weakly correlated the fit is narrower than the target, by that correlation. */
    private Metric widenedDiagonal() {
        double[][] pointColumns = Matrices.transpose(points);
        double[][] gradientColumns = Matrices.transpose(gradients);
        double[] widened = scales.clone();
        for (int i = 0; i < dimension; i++) {
            double correlation =
                    SumsOfSquares.of(pointColumns[i], gradientColumns[i]).correlation();
            if (Double.isFinite(correlation)) {
                widened[i] /= Math.sqrt(Math.max(LEAST_CORRELATION, -correlation));
            }
        }
        return Metric.diagonal(widened);
    }

    /**
     * The fit S is narrower than a target that is not normal, whose covariance is S + cov(x + S gradient) / 2. That form
     * gives slow directions their due, and has no noise at all if the target is normal.
     */
    private Optional<Metric> dense(PrincipalAxes axes) {
        if (axes.variances().length < dimension) {
            return Optional.empty();
        }
        double[][] roots = new double[dimension][dimension];
        for (int k = 0; k < dimension; k++) {
            Simd.axpy(Math.sqrt(axes.variances()[k]), axes.directions()[k], 0, roots[k], 0, dimension);
        }
        double[][] fit = Matrices.gram(Matrices.transpose(roots));
        double[][] residuals = new double[points.length][];
        for (int n = 0; n < residuals.length; n++) {
            residuals[n] = Matrices.times(fit, gradients[n]);
            Simd.axpy(1, points[n], 0, residuals[n], 0, dimension);
        }
        double[][] covariance = Matrices.gram(Matrices.transpose(residuals));
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j <= i; j++) {
                covariance[i][j] = scales[i] * scales[j] * (fit[i][j] + 0.5 * covariance[i][j] / residuals.length);
            }
        }
        return Cholesky.of(covariance).map(Metric::dense);
    }

    /** Returns the last rows, scaled and centred. */
    private double[][] standardise(List<double[]> rows, int count, IntToDoubleFunction factor) {
        double[] factors = new double[dimension];
        Arrays.setAll(factors, factor);
        Metric scaling = Metric.diagonal(factors);
        double[][] scaled = new double[count][dimension];
        for (int i = 0; i < count; i++) {
            scaling.whiten(rows.get(rows.size() - count + i), scaled[i]);
        }
        return centre(scaled);
    }

    private static double[][] centre(double[][] rows) {
        double[] weights = new double[rows.length];
        Arrays.fill(weights, 1.0 / rows.length);
        double[] mean = Matrices.combine(weights, rows);
        double[][] centred = new double[rows.length][];
        for (int i = 0; i < rows.length; i++) {
            centred[i] = rows[i].clone();
            Simd.axpy(-1, mean, 0, centred[i], 0, mean.length);
        }
        return centred;
    }
}
