package io.zhat.variate;

import io.zhat.linalg.Cholesky;
import io.zhat.model.BadInputException;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The multivariate normal, as x = mean + L z with L L' the covariance. */
final class CorrelatedNormal {
    private CorrelatedNormal() {}

    static Distribution of(double[] givenMean, double[][] covariance) {
        double[] mean = givenMean.clone();
        int size = mean.length;
        Cholesky factor = factor(covariance, size);
        double logConstant = -0.5 * (size * PortableMath.log(2 * Math.PI) + factor.logDeterminant());
        Variate variate = random -> {
            ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
            return x -> {
                Arrays.setAll(x, i -> normal.sample());
                factor.multiply(x, x);
                Simd.axpy(1, mean, 0, x, 0, size);
            };
        };
        return new Joined(size, variate, x -> {
            double[] z = x.clone();
            Simd.axpy(-1, mean, 0, z, 0, size);
            factor.solveLower(z);
            return logConstant - 0.5 * Simd.dot(z, z);
        });
    }

    private static Cholesky factor(double[][] covariance, int size) {
        if (covariance.length != size || Arrays.stream(covariance).anyMatch(row -> row.length != size)) {
            throw new BadInputException("the covariance must be " + size + " by " + size + ", as the mean is long");
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                double scale = Math.sqrt(Math.abs(covariance[i][i] * covariance[j][j]));
                if (!(Math.abs(covariance[i][j] - covariance[j][i]) <= 1e-9 * scale)) {
                    throw new BadInputException("the covariance is not symmetric in row " + i + ", column " + j);
                }
            }
        }
        return Cholesky.of(covariance)
                .orElseThrow(() -> new BadInputException("the covariance is not positive definite"));
    }
}
