package io.zhat.importance;

import io.zhat.simd.Simd;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Weighted points that stand for a distribution, each with the gradient of its log density if there is one. */
public final class Population implements Serializable {
    public static final Codec<Population> CODEC = new Codec<>(Population::write, Population::read);

    private static final long serialVersionUID = 1L;

    final double[][] points;
    final double[][] gradients;
    final double[] weights;

    /** The weights may be on any scale. Each gradient is empty if the density has none. */
    public Population(double[][] points, double[][] gradients, double[] weights) {
        double total = Simd.sum(weights, 0, weights.length);
        int[] kept = IntStream.range(0, points.length)
                .filter(i -> weights[i] > 1e-7 * total)
                .toArray();
        this.points = Arrays.stream(kept).mapToObj(i -> points[i]).toArray(double[][]::new);
        this.gradients = Arrays.stream(kept).mapToObj(i -> gradients[i]).toArray(double[][]::new);
        this.weights = Arrays.stream(kept).mapToDouble(i -> weights[i] / total).toArray();
    }

    /** The weights are taken as they are, since scaling them again would change their last bits. */
    private Population(StateReader in) {
        points = in.readList(in::readDoubles).toArray(double[][]::new);
        gradients = in.readList(in::readDoubles).toArray(double[][]::new);
        weights = in.readDoubles();
    }

    public static Population read(StateReader in) {
        return new Population(in);
    }

    public void write(StateWriter out) {
        out.writeList(List.of(points), out::writeDoubles);
        out.writeList(List.of(gradients), out::writeDoubles);
        out.writeDoubles(weights);
    }

    /** Returns the union, in which each part has a mass in proportion to its entry in {@code shares}. */
    public static Population union(List<Population> parts, double[] shares) {
        return new Population(
                parts.stream().flatMap(part -> Arrays.stream(part.points)).toArray(double[][]::new),
                parts.stream().flatMap(part -> Arrays.stream(part.gradients)).toArray(double[][]::new),
                IntStream.range(0, shares.length)
                        .boxed()
                        .flatMapToDouble(
                                k -> Arrays.stream(parts.get(k).weights).map(w -> w * shares[k]))
                        .toArray());
    }

    /** Returns the union in which all parts have the same mass. */
    public static Population union(List<Population> parts) {
        return union(parts, parts.stream().mapToDouble(part -> 1).toArray());
    }

    public int size() {
        return points.length;
    }

    public double[] point(int i) {
        return points[i];
    }

    /** Returns so many of the points, each about as often as its weight says. */
    public List<double[]> resampled(int count) {
        return size() == 0
                ? List.of()
                : Arrays.stream(Resampling.systematic(weights, count, 0.5))
                        .mapToObj(this::point)
                        .toList();
    }

    public double effectiveSize() {
        return LogSpace.effectiveSize(weights);
    }

    /** Returns the same weighted points, in the coordinates of one block. */
    public Population marginal(CoordinateBlock block) {
        return new Population(
                Arrays.stream(points).map(block::of).toArray(double[][]::new),
                Arrays.stream(gradients)
                        .map(gradient -> gradient.length == 0 ? gradient : block.of(gradient))
                        .toArray(double[][]::new),
                weights);
    }

    /** Returns the points alone, for a marginal whose density the gradients are not of. */
    public Population withoutGradients() {
        return new Population(points, new double[points.length][0], weights);
    }

    int dimension() {
        return points[0].length;
    }

    boolean hasGradients() {
        return gradients[0].length > 0;
    }

    Population times(IntToDoubleFunction factor) {
        double[] scaled = new double[size()];
        Arrays.setAll(scaled, i -> weights[i] * factor.applyAsDouble(i));
        return new Population(points, gradients, scaled);
    }

    /** Returns the weighted mean of a function of the point. */
    public double mean(ToDoubleFunction<double[]> function) {
        double mean = 0;
        for (int i = 0; i < points.length; i++) {
            mean += weights[i] * function.applyAsDouble(points[i]);
        }
        return mean;
    }
}
