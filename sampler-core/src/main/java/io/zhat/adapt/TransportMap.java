package io.zhat.adapt;

import io.zhat.simd.PortableMath;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;
import java.util.List;

/**
 * A triangular bijection from coordinates y, in which a kernel moves, to the model's x (Parno and Marzouk 2018). Some
 * coordinates are standardised given earlier ones, which straightens a funnel; scale parameters may be unskewed; the rest are left alone. The density of y
 * includes the Jacobian, so the map decides only how fast a chain mixes. For one thread.
 */
public final class TransportMap {
    /** The map that changes nothing. It has no state, so threads may share it. */
    public static final TransportMap IDENTITY = new TransportMap(List.of(), List.of());

    /** Scales are multiplied until they leave this range, which saves nearly every logarithm. */
    private static final double RANGE = 1e100;

    private final SkewWarp[] warps;
    private final TransportCoordinate[] conditionals;

    /** The warps come first. Each conditional may depend on coordinates that are left alone, and on those before it. */
    TransportMap(List<SkewWarp> warps, List<TransportCoordinate> conditionals) {
        this.warps = warps.toArray(SkewWarp[]::new);
        this.conditionals = conditionals.toArray(TransportCoordinate[]::new);
    }

    public boolean isIdentity() {
        return conditionals.length + warps.length == 0;
    }

    /** Sets {@code x} to the image of {@code y}, and returns log |dx/dy|. */
    public double toModel(double[] y, double[] x) {
        System.arraycopy(y, 0, x, 0, x.length);
        for (SkewWarp warp : warps) {
            x[warp.coordinate()] = warp.value(y[warp.coordinate()]);
        }
        return condition(x, x, true) + logStretch(y);
    }

    /** Sets {@code y} to the point whose image is {@code x}, and returns log |dx/dy|. */
    public double fromModel(double[] x, double[] y) {
        System.arraycopy(x, 0, y, 0, y.length);
        double logJacobian = condition(x, y, false);
        for (SkewWarp warp : warps) {
            y[warp.coordinate()] = warp.inverse(y[warp.coordinate()]);
        }
        return logJacobian + logStretch(y);
    }

    private double logStretch(double[] y) {
        double sum = 0;
        for (SkewWarp warp : warps) {
            sum += PortableMath.log(warp.derivative(y[warp.coordinate()]));
        }
        return sum;
    }

    private double condition(double[] x, double[] y, boolean toModel) {
        double logJacobian = 0;
        double product = 1;
        double logFactor = 0;
        double factor = 1;
        for (TransportCoordinate conditional : conditionals) {
            double next = conditional.factor.log(x);
            // The effects of one group follow each other, and share their factor.
            if (next != logFactor) {
                logFactor = next;
                factor = PortableMath.exp(next);
            }
            product *= conditional.condition(x, factor);
            if (product > RANGE || product < 1 / RANGE) {
                logJacobian += PortableMath.log(product);
                product = 1;
            }
            int i = conditional.coordinate;
            if (toModel) {
                x[i] = conditional.value(y[i]);
            } else {
                y[i] = conditional.standardise(x[i]);
            }
        }
        return logJacobian + PortableMath.log(product);
    }

    /** Gives the gradient of the log density of y from that of x, at the {@code y} that was mapped last. */
    public void pullBack(double[] y, double[] modelGradient, double[] gradient) {
        System.arraycopy(modelGradient, 0, gradient, 0, gradient.length);
        for (int k = conditionals.length - 1; k >= 0; k--) {
            conditionals[k].pullBack(gradient);
        }
        for (SkewWarp warp : warps) {
            int i = warp.coordinate();
            gradient[i] = warp.pullBack(y[i], gradient[i]);
        }
    }

    /** Returns about how many nanoseconds the map adds to a gradient. A logarithm or exponential takes 20. */
    double cost() {
        return 40
                + 20 * warps.length
                + Arrays.stream(conditionals)
                        .mapToDouble(TransportCoordinate::cost)
                        .sum();
    }

    void write(StateWriter out) {
        out.writeList(List.of(warps), warp -> warp.write(out));
        out.writeList(List.of(conditionals), conditional -> conditional.write(out));
    }

    static TransportMap read(StateReader in) {
        return new TransportMap(in.readList(() -> SkewWarp.read(in)), in.readList(() -> TransportCoordinate.read(in)));
    }
}
