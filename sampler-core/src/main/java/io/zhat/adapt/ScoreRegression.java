package io.zhat.adapt;

import static io.zhat.adapt.TransportCoordinate.POWERS;

import io.zhat.linalg.SweptRegression;
import io.zhat.simd.PortableMath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Fits a {@link TransportCoordinate} to the gradient of its coordinate. That of a normal is precision (mean - x), which is
 * linear in all the coefficients. Where the form is right the regression has no noise, so a few draws from the mouth of a
 * funnel tell the shape of its neck.
 */
final class ScoreRegression {
    /** A term must be three standard errors from zero, since there are dozens for each of many coordinates. */
    private static final double PENALTY = 9;
    /** A smaller share of the gradient is not worth a term, and may be rounding. */
    private static final double NEGLIGIBLE = 1e-6;
    /** The regressors begin with those of the two precisions. Then come the powers, for the constant and each location. */
    private static final int BASE = 0;

    private static final int SCALED = 1;
    private static final int FIRST_TERM = 2;

    /** A fit and its penalised deviance, by which fits with any weights can be compared. */
    private record Candidate(TransportCoordinate conditional, double deviance) {}

    private final double[][] points;
    private final double[] means;
    private final int coordinate;
    private final double[] scores;
    private final int[] locations;

    /**
     * Prepares the fit of one coordinate.
     *
     * @param means of the points
     * @param scores the gradient of the coordinate at each point
     * @param locations the coordinates on which its mean may depend
     */
    ScoreRegression(double[][] points, double[] means, int coordinate, double[] scores, int[] locations) {
        this.points = points;
        this.means = means;
        this.coordinate = coordinate;
        this.scores = scores;
        this.locations = locations;
    }

    /** Returns how many locations so many draws can judge, with two draws for each regressor. */
    static int mostLocations(int draws) {
        return (draws / 2 - FIRST_TERM) / POWERS - 1;
    }

    /** Returns the best fit with one of the factors or with none, if any has a positive precision. */
    Optional<TransportCoordinate> best(List<ScaleFactor> factors) {
        Optional<Candidate> best = fit(ScaleFactor.ONE, new double[points.length]);
        for (ScaleFactor factor : factors) {
            // The gradient's variance is the precision, which is still unknown: r lies between 1 and r^2.
            Optional<Candidate> next =
                    fit(factor, Arrays.stream(points).mapToDouble(factor::log).toArray());
            if (next.isPresent() && (best.isEmpty() || next.get().deviance < best.get().deviance)) {
                best = next;
            }
        }
        return best.map(Candidate::conditional).map(this::reweighted);
    }

    private TransportCoordinate reweighted(TransportCoordinate first) {
        if (first.factor.equals(ScaleFactor.ONE)) {
            return first;
        }
        double[] logPrecisions = Arrays.stream(points)
                .mapToDouble(x -> -2 * PortableMath.log(first.condition(x)))
                .toArray();
        return fit(first.factor, logPrecisions).map(Candidate::conditional).orElse(first);
    }

    /** Backward elimination: an effect and its group's mean may each explain nothing without the other. */
    private Optional<Candidate> fit(ScaleFactor factor, double[] logVariances) {
        boolean scaled = !factor.equals(ScaleFactor.ONE);
        double[][] columns = columns(factor, logVariances);
        int size = columns.length - 1;
        SweptRegression regression = new SweptRegression(columns);
        for (int j = 0; j < size; j++) {
            if (scaled || power(j) == 0) {
                regression.include(j);
            }
        }
        do {
            dropIfNegative(regression, BASE, size);
            dropIfNegative(regression, SCALED, size);
        } while (dropWeakest(regression, size, ScoreRegression::isLinearLocation)
                || dropWeakest(regression, size, ScoreRegression::isOptional)
                || regression.coefficient(BASE) < 0);
        double deviance = points.length * PortableMath.log((regression.unexplained() + NEGLIGIBLE) * regression.total())
                + StatUtils.sum(logVariances)
                + PENALTY * count(regression, size);
        boolean proper = regression.includes(scaled ? SCALED : BASE) && Double.isFinite(deviance);
        return proper ? Optional.of(new Candidate(conditional(regression, factor), deviance)) : Optional.empty();
    }

    /** The terms of that power go too, or the mean would run away where the other precision vanishes. */
    private static void dropIfNegative(SweptRegression regression, int precision, int size) {
        if (!(regression.coefficient(precision) > 0)) {
            for (int j = 0; j < size; j++) {
                if (power(j) == power(precision)) {
                    regression.exclude(j);
                }
            }
        }
    }

    private boolean dropWeakest(SweptRegression regression, int size, IntPredicate eligible) {
        double least = PENALTY * (regression.unexplained() + NEGLIGIBLE) / (points.length - count(regression, size));
        int weakest = -1;
        for (int j = FIRST_TERM; j < size; j++) {
            if (regression.includes(j) && eligible.test(j) && regression.contribution(j) < least) {
                least = regression.contribution(j);
                weakest = j;
            }
        }
        if (weakest >= 0) {
            regression.exclude(weakest);
        }
        return weakest >= 0;
    }

    /**
     * These go first. Over a short range r can stand in for r^2, but in the neck of a funnel only the terms in r^2 are
     * left, and the mean must be right there.
     */
    private static boolean isLinearLocation(int regressor) {
        return regressor >= term(0, 0) && power(regressor) == 1;
    }

    /** The constant of a power that has a precision stays: it only says where x was centred. */
    private static boolean isOptional(int regressor) {
        return regressor >= term(0, 0) || power(regressor) == 1;
    }

    private static int count(SweptRegression regression, int size) {
        int count = 0;
        for (int j = 0; j < size; j++) {
            count += regression.includes(j) ? 1 : 0;
        }
        return count;
    }

    private static int power(int regressor) {
        return regressor < FIRST_TERM ? 2 * regressor : (regressor - FIRST_TERM) % POWERS;
    }

    /** Returns the regressors and then the response, all centred and weighted. */
    private double[][] columns(ScaleFactor factor, double[] logVariances) {
        double[][] columns = new double[FIRST_TERM + POWERS * (1 + locations.length) + 1][points.length];
        for (int n = 0; n < points.length; n++) {
            double[] x = points[n];
            double r = PortableMath.exp(factor.log(x));
            double weight = PortableMath.exp(-0.5 * logVariances[n]);
            columns[BASE][n] = weight * (means[coordinate] - x[coordinate]);
            columns[SCALED][n] = columns[BASE][n] * r * r;
            for (int k = -1, j = FIRST_TERM; k < locations.length; k++, j += POWERS) {
                double term = k < 0 ? weight : weight * (x[locations[k]] - means[locations[k]]);
                columns[j][n] = term;
                columns[j + 1][n] = term * r;
                columns[j + 2][n] = term * r * r;
            }
            columns[columns.length - 1][n] = weight * scores[n];
        }
        return columns;
    }

    /** Keeps the locations that have a term, and undoes the centring. */
    private TransportCoordinate conditional(SweptRegression regression, ScaleFactor factor) {
        int[] used = IntStream.range(0, locations.length)
                .filter(k -> regression.includes(term(k, 0))
                        || regression.includes(term(k, 1))
                        || regression.includes(term(k, 2)))
                .toArray();
        double base = regression.coefficient(BASE);
        double scaled = regression.coefficient(SCALED);
        double[] coefficients = new double[POWERS * (1 + used.length)];
        coefficients[0] = base * means[coordinate];
        coefficients[2] = scaled * means[coordinate];
        for (int power = 0; power < POWERS; power++) {
            coefficients[power] += regression.coefficient(FIRST_TERM + power);
            for (int k = 0; k < used.length; k++) {
                double coefficient = regression.coefficient(term(used[k], power));
                coefficients[POWERS * (k + 1) + power] = coefficient;
                coefficients[power] -= coefficient * means[locations[used[k]]];
            }
        }
        int[] kept = Arrays.stream(used).map(k -> locations[k]).toArray();
        return new TransportCoordinate(coordinate, factor, base, scaled, kept, coefficients);
    }

    private static int term(int location, int power) {
        return FIRST_TERM + POWERS * (1 + location) + power;
    }
}
