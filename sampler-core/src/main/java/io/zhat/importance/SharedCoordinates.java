package io.zhat.importance;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Orders coordinates so that those on which many others depend come first. */
final class SharedCoordinates {
    /** Up to this dimension, every coordinate's mean may depend on all before it. */
    static final int FULL_DIMENSION = 24;

    /** Hierarchies seldom have more scales that govern many coordinates. */
    private static final int MAX_SCALE_PARENTS = 4;

    /** Each is a regressor of every other coordinate, and adds noise to all their fits. */
    private static final int MAX_MEAN_PARENTS = 12;

    /** Influence on scales is judged on so many coordinates, which keeps the work linear in the dimension. */
    private static final int PROBES = 48;

    final int[] order;

    /** So many of the first coordinates may set the scales of later ones. */
    final int scaleParents;

    /** So many of the first coordinates may shift the means of later ones. */
    final int meanParents;

    SharedCoordinates(Columns columns) {
        int dimension = columns.dimension();
        double[] influence = influenceOnScales(columns);
        double[] coupling = new double[dimension];
        Arrays.setAll(coupling, j -> coupling(columns, j));
        List<Integer> first = descending(influence)
                .filter(j -> influence[j] > 0)
                .limit(MAX_SCALE_PARENTS)
                .toList();
        order = Stream.concat(first.stream(), descending(coupling).filter(j -> !first.contains(j)))
                .mapToInt(Integer::intValue)
                .toArray();
        scaleParents = first.size();
        long coupled = Arrays.stream(order)
                .skip(scaleParents)
                .filter(j -> coupling[j] > 1.25)
                .count();
        meanParents =
                dimension <= FULL_DIMENSION ? dimension : (int) Math.min(MAX_MEAN_PARENTS, scaleParents + coupled);
    }

    /** The size of a gradient is the inverse of its coordinate's scale, wherever that coordinate's mean lies. */
    private static double[] influenceOnScales(Columns columns) {
        int dimension = columns.dimension();
        double[][] sized = columns.gradients.length > 0 ? columns.gradients : columns.values;
        int count = Math.min(dimension, PROBES);
        int[] probes = IntStream.range(0, count)
                .map(p -> (int) ((long) p * dimension / count))
                .toArray();
        double[][] logSizes = Arrays.stream(probes)
                .mapToObj(j -> columns.deviations(columns.logSizes(sized[j])))
                .toArray(double[][]::new);
        double[] influence = new double[dimension];
        for (int j = 0; j < dimension; j++) {
            double[] deviations = columns.deviations(columns.values[j]);
            for (int p = 0; p < count; p++) {
                influence[j] += probes[p] == j ? 0 : columns.dependence(deviations, logSizes[p]);
            }
        }
        return influence;
    }

    /** Returns a coordinate's spread over its spread given all the others: 1 if it is normal and independent. */
    private static double coupling(Columns columns, int j) {
        return columns.gradients.length == 0
                ? 2
                : Math.PI / 2 * columns.meanSize(columns.values[j]) * columns.meanSize(columns.gradients[j]);
    }

    private static Stream<Integer> descending(double[] scores) {
        return IntStream.range(0, scores.length).boxed().sorted(Comparator.comparingDouble(j -> -scores[j]));
    }
}
