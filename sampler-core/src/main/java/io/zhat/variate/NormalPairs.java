package io.zhat.variate;

import io.zhat.simd.PortableMath;
import org.apache.commons.rng.UniformRandomProvider;

/** Normal draws that come in pairs. Those of Commons RNG have last bits that depend on the processor. */
final class NormalPairs implements Variate.Sampler {
    private final Variate.Sampler pairs;
    private final double[] pair = new double[2];
    private int next;

    NormalPairs(Variate.Sampler pairs) {
        this.pairs = pairs;
    }

    @Override
    public void next(double[] x) {
        if (next == 0) {
            pairs.next(pair);
        }
        x[0] = pair[next];
        next = 1 - next;
    }

    static void boxMuller(UniformRandomProvider random, double[] pair) {
        double angle = 2 * Math.PI * random.nextDouble();
        double radius = Math.sqrt(-2 * PortableMath.log(Inversion.openUniform(random)));
        pair[0] = radius * PortableMath.cos(angle);
        pair[1] = radius * PortableMath.sin(angle);
    }

    static void polar(UniformRandomProvider random, double[] pair) {
        double square = inUnitDisc(random, pair);
        double factor = Math.sqrt(-2 * PortableMath.log(square) / square);
        pair[0] *= factor;
        pair[1] *= factor;
    }

    /** Draws a uniform point of the disc other than its centre, and returns its squared length. */
    static double inUnitDisc(UniformRandomProvider random, double[] point) {
        while (true) {
            point[0] = 2 * random.nextDouble() - 1;
            point[1] = 2 * random.nextDouble() - 1;
            double square = point[0] * point[0] + point[1] * point[1];
            if (square > 0 && square < 1) {
                return square;
            }
        }
    }
}
