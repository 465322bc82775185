package io.zhat.adapt;

import io.zhat.linalg.Matrices;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A guess from draws at which coordinates may set the scales and locations of which others, and an order in which parents
 * come first. The size of a gradient is the inverse of its coordinate's scale, so a scale parameter is one that
 * correlates with the log sizes of other gradients. A wrong guess costs only time.
 */
final class Hierarchy {
    /** Each costs two regressions for every coordinate, and few models have more groups of effects. */
    private static final int MOST_GLOBAL_SCALES = 4;
    /** Room for the means of the groups and for a few fixed effects. */
    private static final int MOST_LOCATIONS = 6;
    /** A coordinate whose spread is under 1.2 times that given all the others has nothing that depends on it. */
    private static final double LEAST_COUPLING = 1.2;
    /** In standard errors, for the sum over all coordinates. It is loose, since the regressions decide. */
    private static final double GLOBAL_EVIDENCE = 3.5;
    /** Scales that add less to a squared coupling cannot pay for a map, which doubles the price of a cheap gradient. */
    private static final double LEAST_HINDRANCE = 2;
    /** Scales that cause less of a coordinate's coupling are not what slows it down. */
    private static final double LEAST_SHARE = 0.2;
    /** In standard errors, for the best of hundreds of coordinates. */
    private static final double PARTNER_EVIDENCE = 4;
    /** A weaker one explains under a sixth of what is left. */
    private static final double PARTNER_CORRELATION = 0.4;
    /** In standard errors, for a coordinate to take another sign than the rest of its group. */
    private static final double OWN_SIGN = 2.5;
    /** A parameter may be a standard deviation, or a variance or precision. */
    private static final double[] SLOPES = {1, 0.5};

    private final int dimension;
    private final double[] means;
    private final double[] coupling;
    /** Each coordinate's draws, centred and of unit length, less what the global scales so far explain. */
    private final double[][] values;
    /** The correlation of a coordinate with each gradient's log size, in standard errors and on the same terms. */
    private final double[][] evidence;

    private final boolean promising;
    private final LocalScales locals;
    private final List<GlobalScale> globals = new ArrayList<>();
    private final int[] hubs;
    private final int[] order;
    private final int[] places;

    @SuppressWarnings("ArrayRecordComponent")
    private record GlobalScale(int coordinate, double[] signs) {}

    /** Looks for scale parameters among at most so many coordinates. */
    Hierarchy(double[][] points, double[][] gradients, int mostCandidates) {
        double[][] pointColumns = Matrices.transpose(points);
        double[][] gradientColumns = Matrices.transpose(gradients);
        dimension = pointColumns.length;
        means = Arrays.stream(pointColumns).mapToDouble(StatUtils::mean).toArray();
        coupling = new double[dimension];
        Arrays.setAll(coupling, i -> Math.PI / 2 * meanDeviation(pointColumns[i]) * meanDeviation(gradientColumns[i]));
        int[] examined =
                byCoupling(IntStream.range(0, dimension)).limit(mostCandidates).toArray();
        double[][] logSizes =
                Arrays.stream(gradientColumns).map(Hierarchy::logSizes).toArray(double[][]::new);
        double sizeVariance =
                Arrays.stream(logSizes).mapToDouble(StatUtils::variance).sum() / dimension;
        Arrays.setAll(logSizes, i -> normalised(logSizes[i]));
        values = new double[dimension][0];
        evidence = new double[dimension][0];
        for (int c : examined) {
            values[c] = normalised(pointColumns[c]);
            evidence[c] = new double[dimension];
            Simd.axpy(Math.sqrt(points.length), Matrices.times(logSizes, values[c]), 0, evidence[c], 0, dimension);
            evidence[c][c] = 0;
        }
        locals = LocalScales.find(withoutWidestScale(examined));
        int[] candidates = Arrays.stream(examined)
                .filter(i -> coupling[i] > LEAST_COUPLING && !locals.involves(i))
                .toArray();
        promising = !locals.equals(LocalScales.NONE)
                || Arrays.stream(candidates).anyMatch(c -> isHeldBack(c, sizeVariance / points.length));
        findGlobalScales(candidates);
        hubs = Arrays.stream(candidates)
                .filter(i -> !isGlobal(i))
                .limit(MOST_LOCATIONS)
                .toArray();
        order = parentsFirst();
        places = new int[dimension];
        for (int place = 0; place < dimension; place++) {
            places[order[place]] = place;
        }
    }

    /** A global scale is often declared next to the local ones, and would pass for the first or the last of them. */
    private double[][] withoutWidestScale(int[] examined) {
        double[][] rest = evidence.clone();
        ToDoubleFunction<Integer> shared = c -> Math.abs(StatUtils.sum(evidence[c])) / Math.sqrt(dimension);
        Arrays.stream(examined)
                .boxed()
                .max(Comparator.comparingDouble(shared))
                .filter(c -> shared.applyAsDouble(c) > GLOBAL_EVIDENCE)
                .ifPresent(c -> rest[c] = new double[0]);
        return rest;
    }

    /**
     * Each log scale that moves with a coordinate adds twice the variance of that movement to the square of its coupling.
     *
     * @param unit the variance that one squared standard error of evidence stands for
     */
    private boolean isHeldBack(int c, double unit) {
        double[] scores = evidence[c];
        double shared = PortableMath.pow(StatUtils.sum(scores), 2) / dimension;
        double beyondChance = squares(scores) - dimension - GLOBAL_EVIDENCE * Math.sqrt(2.0 * dimension);
        return pooled(scores) > GLOBAL_EVIDENCE
                && 2 * unit * Math.max(shared, beyondChance)
                        > Math.max(LEAST_HINDRANCE, LEAST_SHARE * coupling[c] * coupling[c]);
    }

    private void findGlobalScales(int[] candidates) {
        while (globals.size() < MOST_GLOBAL_SCALES) {
            int best = -1;
            double strongest = GLOBAL_EVIDENCE;
            for (int c : candidates) {
                double strength = pooled(evidence[c]);
                if (strength > strongest) {
                    strongest = strength;
                    best = c;
                }
            }
            if (best < 0) {
                return;
            }
            double common = StatUtils.sum(evidence[best]);
            double[] signs = Arrays.stream(evidence[best])
                    .map(own -> Math.copySign(1, Math.abs(own) > OWN_SIGN ? own : common))
                    .toArray();
            globals.add(new GlobalScale(best, signs));
            partialOut(best, candidates);
        }
    }

    /** The sum finds a faint dependence that all share, and the sum of squares a strong one of a few. */
    private double pooled(double[] scores) {
        double others = dimension - 1;
        double excess = Math.sqrt(2 * squares(scores)) - Math.sqrt(2 * others - 1);
        return Math.max(Math.abs(StatUtils.sum(scores)) / Math.sqrt(others), excess);
    }

    /** Autocorrelation inflates all the scores, so their mean size sets the unit. A few large ones hardly change it. */
    private static double squares(double[] scores) {
        double size = meanSize(scores, 0);
        return Simd.dot(scores, scores) / Math.max(1, Math.PI / 2 * size * size);
    }

    /** Whatever moves with a scale parameter would otherwise pass for one too. */
    private void partialOut(int chosen, int[] candidates) {
        double[] direction = normalised(values[chosen]);
        double length = Simd.dot(values[chosen], direction);
        double[] explained = evidence[chosen].clone();
        for (int c : candidates) {
            double overlap = Simd.dot(values[c], direction);
            Simd.axpy(-overlap, direction, 0, values[c], 0, direction.length);
            Simd.axpy(-overlap / length, explained, 0, evidence[c], 0, dimension);
            evidence[c][c] = 0;
        }
    }

    /** Only the first scale is sure to be one. An effect that passed for another must still follow its group's mean. */
    private int[] parentsFirst() {
        Set<Integer> sequence = new LinkedHashSet<>();
        globals.stream().limit(1).forEach(global -> sequence.add(global.coordinate));
        byCoupling(IntStream.concat(globals.stream().mapToInt(GlobalScale::coordinate), Arrays.stream(hubs)))
                .forEach(sequence::add);
        IntStream.range(locals.from(), locals.to()).forEach(i -> sequence.add(i + locals.offset()));
        IntStream.range(0, dimension).forEach(sequence::add);
        return sequence.stream().mapToInt(Integer::intValue).toArray();
    }

    boolean hasScales() {
        return promising || !globals.isEmpty();
    }

    /** Returns whether scales vary enough to make a map worth an expensive fit. */
    boolean isPromising() {
        return promising;
    }

    int[] order() {
        return order;
    }

    double[] means() {
        return means;
    }

    /** Returns the factors that may scale a coordinate. */
    List<ScaleFactor> factors(int i) {
        List<ScaleFactor> factors = new ArrayList<>();
        int local = i + locals.offset();
        for (double slope : SLOPES) {
            if (locals.scales(i)) {
                factors.add(new ScaleFactor(local, ScaleFactor.ABSENT, locals.sign() * slope, means[local]));
            }
            for (GlobalScale global : globals) {
                int parent = global.coordinate;
                if (places[parent] < places[i]) {
                    factors.add(new ScaleFactor(parent, ScaleFactor.ABSENT, global.signs[i] * slope, means[parent]));
                    if (locals.scales(i)) {
                        factors.add(
                                new ScaleFactor(parent, local, locals.sign() * slope, means[parent] + means[local]));
                    }
                }
            }
        }
        return factors;
    }

    /** Returns what may shift a coordinate, likeliest first: hubs, and the two before it in case it is a time series. */
    int[] locations(int i, int most) {
        return IntStream.concat(
                        IntStream.concat(Arrays.stream(hubs).limit(2), IntStream.of(i - 1)),
                        IntStream.concat(Arrays.stream(hubs).skip(2), IntStream.of(i - 2)))
                .filter(j -> j >= 0 && places[j] < places[i] && !isGlobal(j))
                .distinct()
                .limit(most)
                .toArray();
    }

    /** Returns the earlier coordinate that clearly explains what a fit has left, as a group's intercept may for its slope. */
    OptionalInt partner(int i, double[] residuals) {
        double[] left = normalised(residuals);
        OptionalInt best = OptionalInt.empty();
        double strongest = Math.max(PARTNER_CORRELATION, PARTNER_EVIDENCE / Math.sqrt(left.length));
        for (int j = 0; j < dimension; j++) {
            double correlation =
                    places[j] < places[i] && values[j].length > 0 ? Math.abs(Simd.dot(values[j], left)) : 0;
            if (correlation > strongest) {
                strongest = correlation;
                best = OptionalInt.of(j);
            }
        }
        return best;
    }

    private boolean isGlobal(int i) {
        return globals.stream().anyMatch(global -> global.coordinate == i);
    }

    private IntStream byCoupling(IntStream coordinates) {
        return coordinates
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -coupling[i]))
                .mapToInt(Integer::intValue);
    }

    /** Unlike a standard deviation, this is not set by the few draws in the neck of a funnel. */
    private static double meanDeviation(double[] column) {
        return meanSize(column, StatUtils.mean(column));
    }

    private static double meanSize(double[] column, double origin) {
        double sum = 0;
        for (double value : column) {
            sum += Math.abs(value - origin);
        }
        return sum / column.length;
    }

    /** A gradient that is near zero by chance says little, so a twentieth of the usual size is added. */
    private static double[] logSizes(double[] column) {
        double floor = 0.05 * meanDeviation(column) + Double.MIN_NORMAL;
        double[] sizes = new double[column.length];
        Arrays.setAll(sizes, n -> Math.abs(column[n]) + floor);
        Simd.log(sizes, 0, sizes, 0, sizes.length);
        return sizes;
    }

    /** Returns the column centred and of unit length, or zeros if it is constant. */
    private static double[] normalised(double[] column) {
        double mean = StatUtils.mean(column);
        double[] centred = new double[column.length];
        Arrays.setAll(centred, n -> column[n] - mean);
        double length = Math.sqrt(Simd.dot(centred, centred));
        Arrays.setAll(centred, n -> length > 0 ? centred[n] / length : 0);
        return centred;
    }
}
