package io.zhat.stan.solver;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import java.util.function.DoubleBinaryOperator;

/**
 * The integral of f(x, distance, parameters) over x, where the distance is that from x to the nearer limit. The inputs
 * are the limits, which may be infinite, and the parameters. The gradient uses the points of the value.
 *
 * @param tolerance its steps are the halvings of the spacing, or of an interval
 */
public record Integral(Operator f, int parameters, Tolerance tolerance, Rule rule) implements Operator {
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
        Integrand integrand = new Integrand(new BoundFunction(f, 2, parameters));
        DoubleBinaryOperator quadrature = rule == Rule.DOUBLE_EXPONENTIAL
                ? new DoubleExponential(integrand, tolerance)::integrate
                : new AdaptiveGauss(integrand, tolerance)::integrate;
        return new Workspace() {
            @Override
            public void forward(double[] in, double[] out) {
                if (!(in[0] < in[1] || (in[0] == in[1] && Double.isFinite(in[0])))) {
                    throw new Rejection("the lower limit " + in[0] + " must be less than the upper limit " + in[1]);
                }
                integrand.start(in);
                out[0] = in[0] == in[1] ? 0 : quadrature.applyAsDouble(in[0], in[1]);
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                integrand.pullBack(outAdjoint[0], inAdjoint);
                inAdjoint[0] -= outAdjoint[0] * integrand.atLimit(in[0]);
                inAdjoint[1] += outAdjoint[0] * integrand.atLimit(in[1]);
            }
        };
    }
}
