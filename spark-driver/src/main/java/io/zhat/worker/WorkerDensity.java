package io.zhat.worker;

import io.zhat.model.Density;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A worker's likelihood times the prior of {@link UnitCube}. */
record WorkerDensity(WorkerFunctions functions) implements Density {
    /** The round trip of some tens of microseconds is then nothing, and the reply fits in any pipe. */
    private static final int LARGEST_BATCH = 256;

    /** A slow function gains nothing from a longer batch, which would only come nearer to the timeout. */
    private static final double BATCH_SECONDS = 1;

    @Override
    public double logDensity(double[] point) {
        return UnitCube.contains(point)
                ? UnitCube.PRIOR.logDensity(point) + functions.likelihood(UnitCube.of(point))
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        if (!UnitCube.contains(point)) {
            return Double.NEGATIVE_INFINITY;
        }
        double[] answers = functions.likelihoodAndGradient(UnitCube.of(point));
        double logPrior = UnitCube.PRIOR.logDensity(point, gradient);
        for (int i = 0; i < point.length; i++) {
            gradient[i] += answers[1 + i] * UnitCube.slope(point[i]);
        }
        return logPrior + answers[0];
    }

    /** A vectorised function's last bits can depend on the size of its batch, so that size depends on no clock. */
    @Override
    public void logDensities(IntFunction<double @Nullable []> points, double[] results) {
        double fitting = BATCH_SECONDS / functions.program().secondsPerCall();
        int[] places = new int[(int) Math.max(1, Math.min(LARGEST_BATCH, fitting))];
        List<double[]> batch = new ArrayList<>();
        for (int i = 0; i < results.length; i++) {
            double[] point = points.apply(i);
            if (point != null && UnitCube.contains(point)) {
                results[i] = UnitCube.PRIOR.logDensity(point);
                places[batch.size()] = i;
                batch.add(UnitCube.of(point));
            } else {
                results[i] = Double.NEGATIVE_INFINITY;
            }
            if (batch.size() == places.length || (i == results.length - 1 && !batch.isEmpty())) {
                double[] likelihoods = functions.likelihoods(batch);
                for (int k = 0; k < likelihoods.length; k++) {
                    results[places[k]] += likelihoods[k];
                }
                batch.clear();
            }
        }
    }
}
