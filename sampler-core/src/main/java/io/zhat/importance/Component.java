package io.zhat.importance;

import io.zhat.linalg.Cholesky;
import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A distribution with one hump, as a triangular map from independent noise: each coordinate has a mean that is linear
 * in earlier ones, and a log scale that may be linear in one of them. That holds any normal distribution, a funnel,
 * and a hierarchy of thousands of effects under a few shared parameters.
 */
public final class Component implements Serializable {
    private static final long serialVersionUID = 1L;

    final int[] order;
    final double[] centre;
    final Conditional[] conditionals;

    /** Position j of {@code centre} and {@code conditionals} belongs to the model's coordinate {@code order[j]}. */
    Component(int[] order, double[] centre, Conditional[] conditionals) {
        this.order = order;
        this.centre = centre;
        this.conditionals = conditionals;
    }

    /** Returns independent normal coordinates. */
    public static Component diagonal(double[] mean, double[] scales) {
        Conditional[] conditionals = new Conditional[mean.length];
        Arrays.setAll(
                conditionals,
                j -> new Conditional(0, new double[0], PortableMath.log(scales[j]), 0, 0, Tail.NORMAL, null));
        return new Component(IntStream.range(0, mean.length).toArray(), mean.clone(), conditionals);
    }

    /** Returns the normal distribution whose inverse covariance is the symmetric part given, if that is definite. */
    public static Optional<Component> normal(double[] mean, double[][] precision) {
        // With precision = L L', column k of L is the conditional of coordinate k given the later ones.
        int last = mean.length - 1;
        double[][] symmetric = new double[mean.length][];
        Arrays.setAll(
                symmetric,
                i -> IntStream.rangeClosed(0, i)
                        .mapToDouble(j -> (precision[i][j] + precision[j][i]) / 2)
                        .toArray());
        return Cholesky.of(symmetric).map(lower -> {
            Conditional[] conditionals = new Conditional[mean.length];
            for (int j = 0; j <= last; j++) {
                int column = last - j;
                double pivot = lower.get(column, column);
                double[] row = new double[j];
                Arrays.setAll(row, k -> -lower.get(last - k, column) / pivot);
                conditionals[j] = new Conditional(0, row, -PortableMath.log(pivot), 0, 0, Tail.NORMAL, null);
            }
            return new Component(
                    IntStream.rangeClosed(0, last).map(j -> last - j).toArray(), reversed(mean), conditionals);
        });
    }

    /** Returns the same shape, with the scales that it has at {@code point}, and with its middle there. */
    public Component movedTo(double[] point) {
        double[] moved = Arrays.stream(order).mapToDouble(j -> point[j]).toArray();
        return new Component(
                order,
                moved,
                Arrays.stream(conditionals)
                        .map(c -> new Conditional(
                                0,
                                c.row,
                                c.logScale + c.slope * (moved[c.parent] - centre[c.parent]),
                                c.parent,
                                c.slope,
                                c.tail,
                                c.skew))
                        .toArray(Conditional[]::new));
    }

    /** Returns this with the log scale of each axis of the noise raised by its entry. */
    Component stretched(double[] logStretch) {
        Conditional[] changed = new Conditional[conditionals.length];
        Arrays.setAll(changed, j -> {
            Conditional c = conditionals[j];
            return new Conditional(c.shift, c.row, c.logScale + logStretch[j], c.parent, c.slope, c.tail, c.skew);
        });
        return new Component(order, centre, changed);
    }

    /** Returns the same map from noise with Student's t tails of four degrees of freedom. */
    public Component withHeavyTails() {
        return new Component(
                order,
                centre,
                Arrays.stream(conditionals).map(c -> c.withTail(Tail.T4)).toArray(Conditional[]::new));
    }

    /** Returns whether the scale of some coordinate changes much over the range of another. */
    boolean hasFunnel() {
        return Arrays.stream(conditionals).anyMatch(c -> Math.abs(c.slope) * conditionals[c.parent].scale > 0.15);
    }

    public int dimension() {
        return order.length;
    }

    /** Returns the log of the volume that a unit of noise takes up at the centre. */
    public double logVolume() {
        return Arrays.stream(conditionals).mapToDouble(c -> c.logScale).sum();
    }

    /** Returns roughly how many nanoseconds a pass through the map takes. */
    double cost() {
        double cost = 40;
        for (Conditional c : conditionals) {
            cost += 5 + 0.3 * c.row.length + (c.slope == 0 ? 0 : 8) + (c.tail == Tail.NORMAL && c.skew == null ? 0 : 8);
        }
        return cost;
    }

    public void write(StateWriter out) {
        out.writeDoubles(centre);
        for (int j = 0; j < order.length; j++) {
            out.writeInt(order[j]);
            conditionals[j].write(out);
        }
    }

    public static Component read(StateReader in) {
        double[] centre = in.readDoubles();
        int[] order = new int[centre.length];
        Conditional[] conditionals = new Conditional[centre.length];
        for (int j = 0; j < order.length; j++) {
            order[j] = in.readInt();
            conditionals[j] = Conditional.read(in);
        }
        return new Component(order, centre, conditionals);
    }

    private static double[] reversed(double[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(j -> values[values.length - 1 - j])
                .toArray();
    }
}
