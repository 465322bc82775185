package io.zhat.linalg;

import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.Arrays;

/** The weighted mean and the covariance, or only the variances, of a stream of vectors (Welford 1962; West 1979). */
public final class RunningCovariance implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] mean;
    private final double[] squares;
    /** Sums of products of deviations below the diagonal; no rows if only variances are kept. */
    private final double[][] products;

    private final double[] deviation;
    private double weight;

    private RunningCovariance(double[] mean, double[] squares, double[][] products) {
        this.mean = mean;
        this.squares = squares;
        this.products = products;
        deviation = new double[products.length];
    }

    public static RunningCovariance full(int dimension) {
        double[][] products = new double[dimension][];
        Arrays.setAll(products, double[]::new);
        return new RunningCovariance(new double[dimension], new double[dimension], products);
    }

    /** Returns one that takes linear time and memory, and whose covariance is diagonal. */
    public static RunningCovariance diagonal(int dimension) {
        return new RunningCovariance(new double[dimension], new double[dimension], new double[0][]);
    }

    public static RunningCovariance read(StateReader in) {
        RunningCovariance read = new RunningCovariance(
                in.readDoubles(), in.readDoubles(), in.readList(in::readDoubles).toArray(double[][]::new));
        read.weight = in.readDouble();
        return read;
    }

    public void write(StateWriter out) {
        out.writeDoubles(mean);
        out.writeDoubles(squares);
        out.writeList(Arrays.asList(products), out::writeDoubles);
        out.writeDouble(weight);
    }

    public void add(double[] x) {
        add(x, 1);
    }

    public void add(double[] x, double weightOfX) {
        if (weightOfX == 0) {
            return;
        }
        double share = weightOfX / (weight + weightOfX);
        double gain = weight * share;
        weight += weightOfX;
        for (int i = 0; i < products.length; i++) {
            deviation[i] = x[i] - mean[i];
            Simd.axpy(gain * deviation[i], deviation, 0, products[i], 0, i);
        }
        for (int i = 0; i < mean.length; i++) {
            double difference = x[i] - mean[i];
            mean[i] += share * difference;
            squares[i] += gain * difference * difference;
        }
    }

    /** Adds all that another of the same kind has seen. */
    public void addAll(RunningCovariance other) {
        add(other.mean, other.weight);
        Simd.axpy(1, other.squares, 0, squares, 0, squares.length);
        for (int i = 0; i < products.length; i++) {
            Simd.axpy(1, other.products[i], 0, products[i], 0, i);
        }
    }

    /** Returns the sum of the weights. */
    public double weight() {
        return weight;
    }

    public double[] mean() {
        return mean.clone();
    }

    /** Returns the variance of one element, with the total weight as divisor. */
    public double variance(int index) {
        return squares[index] / weight;
    }

    /** Returns the full symmetric matrix, with the total weight as divisor. */
    public double[][] covariance() {
        double[][] covariance = new double[mean.length][mean.length];
        for (int i = 0; i < mean.length; i++) {
            covariance[i][i] = variance(i);
        }
        for (int i = 0; i < products.length; i++) {
            for (int j = 0; j < i; j++) {
                covariance[i][j] = products[i][j] / weight;
                covariance[j][i] = covariance[i][j];
            }
        }
        return covariance;
    }
}
