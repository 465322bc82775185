package io.zhat.variate;

import io.zhat.model.BadInputException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The multivariate normal, as x = mean + L z with L L' the covariance. */
final class CorrelatedNormal {
    private CorrelatedNormal() {}

    static Distribution of(double[] givenMean, double[][] covariance) {
        double[] mean = givenMean.clone();
        int size = mean.length;
        double[][] factor = cholesky(covariance, size);
        double logConstant = -0.5 * size * Math.log(2 * Math.PI)
                - IntStream.range(0, size)
                        .mapToDouble(i -> Math.log(factor[i][i]))
                        .sum();
        Variate variate = random -> {
            ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
            double[] z = new double[size];
            return x -> {
                for (int i = 0; i < size; i++) {
                    z[i] = normal.sample();
                    x[i] = mean[i] + dot(factor[i], z, i + 1);
                }
            };
        };
        return new Joined(size, variate, x -> {
            double[] z = new double[size];
            for (int i = 0; i < size; i++) {
                z[i] = (x[i] - mean[i] - dot(factor[i], z, i)) / factor[i][i];
            }
            return logConstant - 0.5 * dot(z, z, size);
        });
    }

    private static double[][] cholesky(double[][] covariance, int size) {
        if (covariance.length != size || Arrays.stream(covariance).anyMatch(row -> row.length != size)) {
            throw new BadInputException("the covariance must be " + size + " by " + size + ", as the mean is long");
        }
        if (!Arrays.stream(covariance).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            throw new BadInputException("the covariance holds a value that is not finite");
        }
        try {
            return new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance), 1e-9, 0)
                    .getL()
                    .getData();
        } catch (MathIllegalArgumentException e) {
            throw new BadInputException("the covariance is not symmetric and positive definite", e);
        }
    }

    private static double dot(double[] a, double[] b, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
