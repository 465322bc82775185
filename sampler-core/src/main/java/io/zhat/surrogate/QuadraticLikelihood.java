package io.zhat.surrogate;

import io.zhat.importance.LogSpace;
import io.zhat.model.Density;
import io.zhat.rows.Likelihood;
import io.zhat.simd.PortableMath;
import io.zhat.simd.Simd;
import java.util.Arrays;
import java.util.List;

/** The log of a sum of normal likelihoods, one for each mode. */
record QuadraticLikelihood(List<Quadratic> modes) implements Likelihood {
    /** Rough nanoseconds of one product and sum in a vector loop. */
    private static final double MULTIPLY_ADD = 0.2;

    @Override
    public Density newDensity() {
        int size = modes.get(0).centre().length;
        double[] gap = new double[size];
        double[] values = new double[modes.size()];
        double[][] gradients = new double[modes.size()][size];
        return new Density() {
            @Override
            public double logDensity(double[] features) {
                double sum = LogSpace.ZERO;
                for (int k = 0; k < values.length; k++) {
                    values[k] = modes.get(k).at(features, gradients[k], gap);
                    sum = k == 0 ? values[k] : LogSpace.add(sum, values[k]);
                }
                return sum;
            }

            @Override
            public double logDensity(double[] features, double[] gradient) {
                double sum = logDensity(features);
                Arrays.fill(gradient, 0);
                for (int k = 0; k < values.length; k++) {
                    Simd.axpy(PortableMath.exp(values[k] - sum), gradients[k], 0, gradient, 0, size);
                }
                return sum;
            }
        };
    }

    @Override
    public double cost() {
        return MULTIPLY_ADD * modes.size() * PortableMath.pow(modes.get(0).centre().length, 2);
    }
}
