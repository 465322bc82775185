package io.zhat.diagnostics;

import io.zhat.random.RandomStream;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Chains whose distribution is known. */
final class Chains {
    private Chains() {}

    /** Returns stationary AR(1) chains with standard normal margins. Their ESS per draw is (1 - rho) / (1 + rho). */
    static double[][] autoregressive(long seed, int chains, int draws, double rho) {
        double[][] values = new double[chains][draws];
        for (int chain = 0; chain < chains; chain++) {
            RandomStream random = RandomStream.of(seed, "test", chain);
            double x = random.nextNormal();
            for (int i = 0; i < draws; i++) {
                x = rho * x + Math.sqrt(1 - rho * rho) * random.nextNormal();
                values[chain][i] = x;
            }
        }
        return values;
    }

    static double[][] map(double[][] chains, DoubleUnaryOperator function) {
        return Arrays.stream(chains)
                .map(chain -> Arrays.stream(chain).map(function).toArray())
                .toArray(double[][]::new);
    }
}
