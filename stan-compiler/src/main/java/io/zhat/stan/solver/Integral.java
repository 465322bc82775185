package io.zhat.stan.solver;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import java.util.Arrays;
import java.util.List;

/**
 * The integral of f(x, distance, parameters) over x, where the distance is that from x to the nearer limit. The inputs
 * are the limits, which may be infinite, and the parameters.
 *
 * @param varied the parameters that need a derivative
 * @param tolerance its steps are the halvings of the spacing, or of an interval
 */
public record Integral(Operator f, int parameters, List<Integer> varied, Tolerance tolerance, Rule rule)
        implements Operator {
    /** Where the points lie. */
    public enum Rule {
        /** Crowded at the limits, where f may be singular. */
        DOUBLE_EXPONENTIAL,
        /** Wherever f needs them. The distance is NaN. */
        ADAPTIVE_GAUSS
    }

    @Override
    public int outputs() {
        return 1;
    }

    @Override
    public double cost(int inputs) {
        return 200 * (f.cost(inputs) + 30);
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    private final class Scratch implements Workspace {
        private final BoundFunction function = new BoundFunction(f, 2, parameters);

        /** The parameters come after two other inputs, of f and of the integral alike. */
        private final int[] positions = varied.stream().mapToInt(i -> 2 + i).toArray();

        private final Integrand plain = new Integrand(function, tolerance);
        private final Quadrature ofValue = quadrature(plain);
        private final Quadrature ofGradient = quadrature(new Integrand(function, tolerance, positions));
        private final double[] integrals = new double[1 + positions.length];
        private boolean differentiated;

        @Override
        public void forward(double[] in, double[] out) {
            if (!(in[0] < in[1] || (in[0] == in[1] && Double.isFinite(in[0])))) {
                throw new Rejection("the lower limit " + in[0] + " must be less than the upper limit " + in[1]);
            }
            function.bind(in);
            differentiated = positions.length == 0;
            integrate(ofValue, in, out);
        }

        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
            if (!differentiated) {
                integrate(ofGradient, in, integrals);
                differentiated = true;
            }
            for (int i = 0; i < positions.length; i++) {
                inAdjoint[positions[i]] += outAdjoint[0] * integrals[1 + i];
            }
            inAdjoint[0] -= outAdjoint[0] * atLimit(in[0]);
            inAdjoint[1] += outAdjoint[0] * atLimit(in[1]);
        }

        private static void integrate(Quadrature quadrature, double[] limits, double[] results) {
            Arrays.fill(results, 0);
            if (limits[0] < limits[1]) {
                quadrature.integrate(limits[0], limits[1], results);
            }
        }

        /** Returns f at a limit. Where f is not defined there, only a limit that is a parameter suffers from the NaN. */
        private double atLimit(double limit) {
            try {
                return Double.isInfinite(limit) ? 0 : plain.at(limit, 0)[0];
            } catch (Rejection undefined) {
                return Double.NaN;
            }
        }

        private Quadrature quadrature(Integrand integrand) {
            return rule == Rule.DOUBLE_EXPONENTIAL ? new DoubleExponential(integrand) : new AdaptiveGauss(integrand);
        }
    }
}
