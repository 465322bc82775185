package io.zhat.stan.solver;

import io.zhat.simd.PortableMath;
import io.zhat.stan.graph.ForwardSweep;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Real;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The Laplace approximation of a latent vector x with the prior normal(0, K) and a log likelihood l(x, parameters). The
 * inputs are K by rows, a guess of the mode, and the parameters.
 *
 * @param slope from x, a direction v and the parameters to l and its derivative along v
 * @param curvature from x, two directions and the parameters to the second derivative of l along them
 */
public record LatentGaussian(Operator slope, Operator curvature, Sizes sizes, int maxSteps, Output output)
        implements Operator {
    /** The Hessian of l by x has blocks of {@code block} rows on its diagonal, and is 0 elsewhere. */
    public record Sizes(int latent, int block, int parameters) {}

    /** What the operator gives. */
    public enum Output {
        LOG_MARGINAL,
        /** The mode and then the covariance by rows. They have no derivative. */
        MOMENTS
    }

    /** Returns the approximation for a log likelihood whose inputs are x and the parameters. */
    public static LatentGaussian of(
            FormulaCompiler compiler, UnaryOperator<Real[]> likelihood, Sizes sizes, int maxSteps, Output output) {
        int size = sizes.latent();
        Operator slope = compiler.compile("slope", 2 * size + sizes.parameters(), 2, inputs -> {
            List<Real[]> tangents = along(likelihood, point(inputs, sizes), Arrays.copyOfRange(inputs, size, 2 * size));
            return new Real[] {tangents.get(0)[0], tangents.get(1)[0]};
        });
        Operator curvature = compiler.compile(
                "curvature",
                3 * size + sizes.parameters(),
                1,
                inputs -> along(
                                x -> along(likelihood, x, Arrays.copyOfRange(inputs, size, 2 * size))
                                        .get(1),
                                point(inputs, sizes),
                                Arrays.copyOfRange(inputs, 2 * size, 3 * size))
                        .get(1));
        return new LatentGaussian(slope, curvature, sizes, maxSteps, output);
    }

    /** Leaves out the directions. */
    private static Real[] point(Real[] inputs, Sizes sizes) {
        Real[] point = Arrays.copyOf(inputs, sizes.latent() + sizes.parameters());
        System.arraycopy(inputs, inputs.length - sizes.parameters(), point, sizes.latent(), sizes.parameters());
        return point;
    }

    private static List<Real[]> along(UnaryOperator<Real[]> f, Real[] point, Real[] direction) {
        Real[] padded = Arrays.copyOf(direction, point.length);
        Arrays.fill(padded, direction.length, padded.length, Real.ZERO);
        return ForwardSweep.tangents(f, point, List.<Real[]>of(padded));
    }

    @Override
    public int outputs() {
        return output == Output.LOG_MARGINAL ? 1 : sizes.latent() * (1 + sizes.latent());
    }

    /** Reckons with 8 Newton steps. */
    @Override
    public double cost(int inputs) {
        return PortableMath.pow(sizes.latent(), 3) + sizes.block() * (16 * slope.cost(inputs) + curvature.cost(inputs));
    }

    @Override
    public Workspace newWorkspace() {
        return new LaplaceSolver(this);
    }
}
