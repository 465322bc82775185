package io.zhat.mcmc;

import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;

/** Draws discrete coordinates, one at a time, from the density at all of their values. */
@SuppressWarnings("ArrayRecordComponent")
record Enumeration(Density density, int[] coordinates, int lowest, int highest) implements Kernel {
    /** The value whose log density plus Gumbel noise is largest has the right distribution, and needs no table. */
    @Override
    public void step(Position position, RandomStream random, Transition report) {
        double[] point = position.point();
        for (int coordinate : coordinates) {
            double chosen = point[coordinate];
            double best = Double.NEGATIVE_INFINITY;
            for (long value = lowest; value <= highest; value++) {
                point[coordinate] = (double) value;
                double logDensity = density.logDensity(point);
                double score = logDensity - PortableMath.log(-PortableMath.log(random.nextDouble()));
                if (score > best) {
                    best = score;
                    chosen = point[coordinate];
                    position.setLogDensity(logDensity);
                }
            }
            point[coordinate] = chosen;
        }
    }
}
