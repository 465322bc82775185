package io.zhat.mcmc;

import io.zhat.adapt.Metric;
import io.zhat.model.Density;
import io.zhat.optimize.Lbfgs;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import java.util.Arrays;

/**
 * An optimisation from a random point to where the mass is, after Pathfinder (Zhang, Carpenter, Gelman and Vehtari 2022). Each
 * point of an L-BFGS path suggests a normal distribution, and a draw from that estimates a lower bound on the log mass
 * nearby. The best draw is kept, not the highest point: the neck of a funnel is high but holds nothing.
 *
 * @param point the best draw, or the start if no draw had any density
 * @param logMass the estimate of the log mass near it, up to a constant
 */
@SuppressWarnings("ArrayRecordComponent")
record PathfinderStart(double[] point, double[] scales, double logMass) {
    /** This costs about as much as ten early transitions of warm-up, which will do the rest. */
    private static final int MOST_STEPS = 200;
    /** The estimates are noisy, so the path ends only after this many steps in a row that found no more mass. */
    private static final int PATIENCE = 15;
    /** A gain in log density far below its spread between draws. One such step may be a poor Hessian, so it takes two. */
    private static final double NEGLIGIBLE = 0.001;

    static PathfinderStart from(double[] start, Density density, RandomStream random) {
        PathfinderStart best =
                new PathfinderStart(start, Metric.identity(start.length).variances(), Double.NEGATIVE_INFINITY);
        // One draw of signs serves every step, so that the estimates differ by their place and not by chance.
        double[] signs = new double[start.length];
        Arrays.setAll(signs, i -> random.nextBoolean() ? 1 : -1);
        Lbfgs path = new Lbfgs(density, start);
        int idle = 0;
        int flat = 0;
        for (int step = 0; step < MOST_STEPS && idle < PATIENCE && flat < 2 && path.step(); step++) {
            PathfinderStart here = drawNear(path, density, signs);
            boolean better = here.logMass > best.logMass;
            best = better ? here : best;
            idle = better ? 0 : idle + 1;
            flat = path.expectedGain() < NEGLIGIBLE ? flat + 1 : 0;
        }
        return best;
    }

    private static PathfinderStart drawNear(Lbfgs path, Density density, double[] signs) {
        double[] spreads = path.variances();
        double entropy = 0;
        for (int i = 0; i < spreads.length; i++) {
            spreads[i] = Math.sqrt(spreads[i]);
            entropy += PortableMath.log(spreads[i]);
        }
        double[] draw = new double[spreads.length];
        Metric.diagonal(spreads).move(path.point(), 1, signs, draw);
        return new PathfinderStart(draw, spreads, density.logDensity(draw) + entropy);
    }
}
