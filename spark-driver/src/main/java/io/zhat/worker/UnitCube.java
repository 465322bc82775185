package io.zhat.worker;

import io.zhat.model.Density;
import io.zhat.model.Prior;
import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.NormalIntegral;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The uniform prior on the unit cube, in the coordinates z with u = Phi(z). It is standard normal there, so a parameter
 * whose own prior is normal is linear in its coordinate.
 */
final class UnitCube implements Prior, Density {
    static final UnitCube PRIOR = new UnitCube();

    /** Beyond this, Phi rounds to 1. The lower side is cut at the same place, and the prior loses 2e-16 for each axis. */
    static final double FACE = 8.2;

    /** Beyond this, a point is within 1e-12 of a face, and rounding can put a parameter on its bound. */
    static final double EDGE = 7;

    /** The same distance in the cube. */
    private static final double EDGE_WIDTH = coordinate(-EDGE);

    private static final double LOG_ROOT_TWO_PI = 0.5 * PortableMath.log(2 * Math.PI);

    private UnitCube() {}

    private static double coordinate(double z) {
        return NormalIntegral.phi(Real.of(Math.max(-FACE, Math.min(FACE, z)))).value();
    }

    /** Returns the point of the open cube. */
    static double[] of(double[] point) {
        double[] cube = new double[point.length];
        Arrays.setAll(cube, i -> coordinate(point[i]));
        return cube;
    }

    /** Returns du / dz. */
    static double slope(double z) {
        return PortableMath.exp(-0.5 * z * z - LOG_ROOT_TWO_PI);
    }

    static boolean contains(double[] point) {
        for (double z : point) {
            if (!(Math.abs(z) <= FACE)) {
                return false;
            }
        }
        return true;
    }

    static boolean isAtEdge(double[] cube) {
        return Arrays.stream(cube).anyMatch(u -> Math.min(u, 1 - u) < EDGE_WIDTH);
    }

    @Override
    public Density newDensity() {
        return this;
    }

    @Override
    public double logDensity(double[] point) {
        double sum = 0;
        for (double z : point) {
            sum -= 0.5 * z * z + LOG_ROOT_TWO_PI;
        }
        return sum;
    }

    @Override
    public double logDensity(double[] point, double[] gradient) {
        Arrays.setAll(gradient, i -> -point[i]);
        return logDensity(point);
    }

    @Override
    public void draw(UniformRandomProvider random, double[] point) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        Arrays.setAll(point, i -> normal.sample());
    }
}
