package io.zhat.importance;

import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import io.zhat.state.Codec;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Moves a normal approximation from the mode to the variational optimum, where the gradient of the log density has mean
 * zero (Opper and Archambeau 2009). With hundreds of skewed coordinates the mode is many nats from the bulk, while its
 * curvature is about right. The fit needs only sums over draws, which merge.
 *
 * @param gradients for each axis of the noise z, the sum of the gradient g over the noise, plus z
 * @param slopes the sum of z times that, which is zero for an axis of the right scale
 * @param count the number of draws in the sums
 */
@SuppressWarnings("ArrayRecordComponent")
public record VariationalFit(double[] gradients, double[] slopes, long count) implements Serializable {
    public static final Codec<VariationalFit> CODEC = new Codec<>(
            (sums, out) -> {
                out.writeDoubles(sums.gradients);
                out.writeDoubles(sums.slopes);
                out.writeLong(sums.count);
            },
            in -> new VariationalFit(in.readDoubles(), in.readDoubles(), in.readLong()));

    /** The share of a Newton step to take. The mean curvature under the fit can be well above that at the mode. */
    private static final double DAMPING = 0.7;

    /** Returns the sums over antithetic pairs of draws. A pair with a point that has no mass is left out. */
    public static VariationalFit sums(Model model, Component normal, int pairs, RandomStream random) {
        Density density = model.newDensity();
        Whitening map = new Whitening(normal);
        int dimension = normal.dimension();
        double[] gradients = new double[dimension];
        double[] slopes = new double[dimension];
        double[] point = new double[dimension];
        double[] gradient = new double[dimension];
        double[][] pulled = new double[2][dimension];
        long count = 0;
        for (int pair = 0; pair < pairs; pair++) {
            double[] noise =
                    DoubleStream.generate(random::nextNormal).limit(dimension).toArray();
            boolean finite = true;
            for (int side = 0; side < 2; side++) {
                double[] signed = MathArrays.scale(1 - 2 * side, noise);
                map.colour(signed, point);
                finite &= Double.isFinite(density.logDensity(point, gradient));
                map.pullBack(signed, gradient, pulled[side]);
            }
            for (int j = 0; finite && j < dimension; j++) {
                gradients[j] += pulled[0][j] + pulled[1][j];
                slopes[j] += noise[j] * (pulled[0][j] - pulled[1][j] + 2 * noise[j]);
            }
            count += finite ? 2 : 0;
        }
        return new VariationalFit(gradients, slopes, count);
    }

    public VariationalFit plus(VariationalFit other) {
        return new VariationalFit(
                MathArrays.ebeAdd(gradients, other.gradients),
                MathArrays.ebeAdd(slopes, other.slopes),
                count + other.count);
    }

    /** Returns the normal after a damped Newton step, of at most one width on any axis; absent if the sums say nothing. */
    public Optional<Component> step(Component normal) {
        double[] shift = new double[gradients.length];
        double[] logStretch = new double[shift.length];
        for (int j = 0; j < shift.length; j++) {
            double curvature = Math.max(0.5, 1 - slopes[j] / count);
            shift[j] = Math.max(-1, Math.min(1, DAMPING * gradients[j] / count / curvature));
            logStretch[j] = -0.5 * DAMPING * PortableMath.log(Math.min(4, curvature));
        }
        double[] mean = new double[shift.length];
        new Whitening(normal).colour(shift, mean);
        return Double.isFinite(Simd.sum(mean, 0, mean.length))
                ? Optional.of(normal.movedTo(mean).stretched(logStretch))
                : Optional.empty();
    }
}
