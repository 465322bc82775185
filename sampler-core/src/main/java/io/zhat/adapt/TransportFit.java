package io.zhat.adapt;

import io.zhat.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Fits a {@link TransportMap} to draws and their gradients, from its last coordinate to its first. Once a coordinate is
 * standardised, the gradients of the earlier ones are those of the density without it. So each regression sees a
 * marginal density, as in Gaussian elimination or the backward pass of a Kalman smoother.
 */
final class TransportFit {
    /** Three quarters of these are enough for a regression with three locations. */
    static final int FEWEST_DRAWS = 40;
    /** More cost time and add little to regressions with hardly any noise. */
    private static final int MOST_DRAWS = 240;
    /** One draw in so many is held out. They alternate, so that the fit sees the whole range of a slow scale. */
    private static final int HELD_OUT = 4;
    /** The search for scale parameters covers at least so many coordinates, whatever it costs. */
    private static final int FEWEST_CANDIDATES = 16;
    /** The correlations of so many pairs of coordinates take 32 MB. */
    private static final int MOST_PAIRS = 4_000_000;
    /** About six regressions, each with 25 regressors. */
    private static final double OPERATIONS_PER_COORDINATE = 600_000;

    /**
     * A map and how well it does.
     *
     * @param gain the factor by which it should speed up the slowest scale parameter, for each gradient
     */
    record Scored(TransportMap map, double gain) {}

    private final double[][] points;
    private final double[][] gradients;
    private final double[][] pulledBack;
    private final double[][] standardised;
    /** For each coordinate, the variance that its gradient has because other coordinates' scales depend on it. */
    private final double[] scaleInformation;

    private TransportFit(double[][] points, double[][] gradients) {
        this.points = points;
        this.gradients = gradients;
        pulledBack = Arrays.stream(gradients).map(double[]::clone).toArray(double[][]::new);
        standardised = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
        scaleInformation = new double[points[0].length];
    }

    /** Returns a map if some scale depends on another coordinate. It spends more than so many operations only if that is likely to pay. */
    static Optional<Scored> of(RecentDraws recent, double operations) {
        int count = Math.min(recent.points.size(), MOST_DRAWS);
        if (count < FEWEST_DRAWS) {
            return Optional.empty();
        }
        double[][] points = last(recent.points, count);
        double[][] gradients = last(recent.gradients, count);
        double pairs = Math.min(MOST_PAIRS, operations / (2.0 * count));
        int candidates = (int) Math.max(FEWEST_CANDIDATES, pairs / points[0].length);
        Hierarchy hierarchy = new Hierarchy(points, gradients, candidates);
        boolean cheap = OPERATIONS_PER_COORDINATE * points[0].length < operations;
        return (cheap ? hierarchy.hasScales() : hierarchy.isPromising())
                ? Optional.of(new TransportFit(points, gradients).fit(hierarchy))
                : Optional.empty();
    }

    private static double[][] last(List<double[]> rows, int count) {
        return rows.subList(rows.size() - count, rows.size()).toArray(double[][]::new);
    }

    private Scored fit(Hierarchy hierarchy) {
        List<TransportCoordinate> conditionals = new ArrayList<>();
        int[] order = hierarchy.order();
        for (int place = order.length - 1; place > 0; place--) {
            fit(order[place], hierarchy)
                    .filter(conditional -> !conditional.isConstant())
                    .ifPresent(conditional -> {
                        conditionals.add(conditional);
                        eliminate(conditional);
                    });
        }
        Collections.reverse(conditionals);
        return new Scored(new TransportMap(warps(), conditionals), gain());
    }

    private Optional<TransportCoordinate> fit(int i, Hierarchy hierarchy) {
        double[][] training = select(points, false);
        double[] scores = column(select(pulledBack, false), i);
        List<ScaleFactor> factors = hierarchy.factors(i);
        Function<int[], Optional<TransportCoordinate>> regress =
                locations -> new ScoreRegression(training, hierarchy.means(), i, scores, locations).best(factors);
        int[] locations = hierarchy.locations(i, ScoreRegression.mostLocations(training.length));
        Optional<TransportCoordinate> first = regress.apply(locations);
        OptionalInt partner = first.isEmpty() ? OptionalInt.empty() : hierarchy.partner(i, residuals(first.get()));
        return partner.isEmpty()
                ? first
                : regress.apply(IntStream.concat(partner.stream(), Arrays.stream(locations))
                        .distinct()
                        .toArray());
    }

    /** Returns the gradient of y plus y, which is zero for a standard normal. */
    private double[] residuals(TransportCoordinate conditional) {
        int i = conditional.coordinate;
        double[] residuals = new double[points.length];
        for (int n = 0; n < points.length; n++) {
            double scale = conditional.condition(points[n]);
            residuals[n] = scale * pulledBack[n][i] + conditional.standardise(points[n][i]);
        }
        return residuals;
    }

    /** With all that they scale eliminated, the gradients of scale parameters are those of their marginal densities. */
    private List<SkewWarp> warps() {
        return IntStream.range(0, scaleInformation.length)
                .filter(i -> scaleInformation[i] > 0)
                .mapToObj(i -> SkewWarp.fit(i, column(standardised, i), column(pulledBack, i)))
                .flatMap(Optional::stream)
                .toList();
    }

    private static double[] column(double[][] rows, int i) {
        return Arrays.stream(rows).mapToDouble(row -> row[i]).toArray();
    }

    private static double[][] select(double[][] rows, boolean heldOut) {
        return IntStream.range(0, rows.length)
                .filter(n -> (n % HELD_OUT == 0) == heldOut)
                .mapToObj(n -> rows[n])
                .toArray(double[][]::new);
    }

    private void eliminate(TransportCoordinate conditional) {
        ScaleFactor factor = conditional.factor;
        int i = conditional.coordinate;
        double squares = 0;
        for (int n = 0; n < points.length; n++) {
            conditional.condition(points[n]);
            standardised[n][i] = conditional.standardise(points[n][i]);
            conditional.pullBack(pulledBack[n]);
            squares += conditional.logScaleSlope() * conditional.logScaleSlope();
        }
        // A normal's Fisher information about its log scale is 2.
        factor.pullBack(2 * factor.slope() * squares / points.length, scaleInformation);
    }

    /**
     * A scale parameter moves by steps of the size that its gradient allows, so it takes var(x) var(gradient) transitions
     * to cross its range. Only the part that comes from scales counts, since a metric can remove the linear rest.
     */
    private double gain() {
        double[][] values = Matrices.transpose(points);
        double[][] scores = Matrices.transpose(gradients);
        double[][] newValues = Matrices.transpose(standardised);
        double[][] newScores = Matrices.transpose(select(pulledBack, true));
        double slowestBefore = 1;
        double slowestAfter = 1;
        for (int i = 0; i < values.length; i++) {
            if (scaleInformation[i] > 0) {
                double variance = StatUtils.variance(values[i]);
                double before = variance * StatUtils.variance(scores[i]);
                double after = StatUtils.variance(newValues[i]) * StatUtils.variance(newScores[i]);
                slowestBefore = Math.max(slowestBefore, Math.min(before, after + variance * scaleInformation[i]));
                slowestAfter = Math.max(slowestAfter, after);
            }
        }
        return slowestBefore / slowestAfter;
    }
}
